import { publicView } from "~/model/content/public/public-view.server";
import { decodeGlobal, readShopState } from "~/model/content/shop/shop-state";
import { encodeTable } from "~/model/content/codec/encode";
import { fullKey, type Metafield } from "~/model/base/metafield";
import { buildContent } from "~/model/content/public/public-content";
import { normaliseValue } from "../../sandbox/metafields/value-types.ts";
import { seedShop } from "../../sandbox/seeds/seed-shop.ts";

export const SEED = 20_260_701;
export const sandboxShop = seedShop({ name: "memory", seed: "empty" }, { port: 0, ordinal: 0 });

/** The codec on its own, for property tests. Values still pass through the sandbox's rules, as a write would. */
export function memoryShop(globals: object[], syntax = "native") {
  const metafields = new Map<string, Metafield>();
  const put = (name: string, type: string, content: unknown) => {
    const [namespace, key] = name.split(".");
    const value = typeof content === "string" ? content : JSON.stringify(content);
    metafields.set(name, { namespace, key, type, value, compareDigest: value });
  };
  put("global_fields.schema", "json", { formatVersion: 1, syntax, globals });
  const state = () => readShopState("gid://shopify/Shop/1", metafields);
  const tables = () => decodeGlobal(state(), state().schema.globals[0]);

  function save(rows, tableIndex = 0) {
    const { changes, errors } = encodeTable(tables()[tableIndex], rows);
    if (Object.keys(errors).length > 0) return errors;
    for (const change of changes) {
      const value = change.value === null ? null : normaliseValue(change.type, change.value, sandboxShop);
      if (value === undefined) throw new Error(`Shopify would refuse ${change.type} ${change.value}`);
      if (value === null) metafields.delete(fullKey(change));
      else put(fullKey(change), change.type, value);
    }
    return errors;
  }

  return {
    metafields,
    put,
    state,
    save,
    table: () => tables()[0],
    json: (name: string) => JSON.parse(metafields.get(name)?.value ?? "null"),
    content: (targets = {}) => buildContent(state(), { view: publicView({ targets, locales: ["en", "fr"] }) }),
  };
}
