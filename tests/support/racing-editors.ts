import { openValues } from "./merchant";
import type { TestShop } from "./test-shop";

/** Each editor adds a row and, on a conflict, replays that on the newer version as the admin does. Gives what was acknowledged. */
export function raceEditors(shops: TestShop[], count: number) {
  const edit = async (number: number) => {
    const [shop, title] = [shops[number % shops.length], `Editor ${number}`];
    let { rows, version } = await openValues(shop, "features");
    for (;;) {
      const value = {
        features: [...rows, { key: `editor${number}`, values: { feature_title: title, feature_description: title } }],
      };
      const outcome = await shop.act("save-values", { name: "features", version, value });
      if (outcome.status === "saved") return title;
      if (outcome.status !== "conflict") throw new Error(JSON.stringify(outcome));
      [rows, version] = [outcome.current.value.features, outcome.current.version];
    }
  };
  return Promise.all(Array.from({ length: count }, (_unused, number) => edit(number)));
}

/** The acknowledged titles that aren't stored exactly once, in step with their description and their key. */
export async function lostTitles(shop: TestShop, acknowledged: string[]) {
  const [titles, descriptions, table] = await Promise.all(
    ["feature_title", "feature_description", "features"].map((name) => shop.json(`globals.${name}`)),
  );
  return acknowledged.filter((title) => {
    const index = titles.indexOf(title);
    return (
      index < 0 ||
      titles.lastIndexOf(title) !== index ||
      descriptions[index] !== title ||
      table[index].key !== title.toLowerCase().replace(" ", "")
    );
  });
}
