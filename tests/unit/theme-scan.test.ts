import { expect, test } from "vitest";
import { matchesKey, scanTheme } from "~/model/theme/scan-theme";

const scan = (files: Record<string, string>) => scanTheme(new Map(Object.entries(files)));
const readsIn = async (liquid: string, others = {}) =>
  (await scan({ "templates/a.liquid": liquid, ...others })).reads.map(({ scope, key }) => `${scope} ${key}`);

test.each([
  ["{{ product.metafields['acf'][\"a\"].value }}", ["product acf.a"]],
  [
    "{% assign m = page.metafields %}{% assign n = m.acf %}{% if n.a %}{{ n['b'] }}{% endif %}",
    ["page acf.a", "page acf.b"],
  ],
  [
    "{% for item in cart.items %}{{ item.product.metafields.acf.a }}{{ item.variant.metafields.acf.b }}{% endfor %}",
    ["product acf.a", "variant acf.b"],
  ],
  [
    "{% for x in blog.articles %}{{ x.metafields.acf.a }}{% endfor %}{{ all_products[h].metafields.acf.b }}",
    ["article acf.a", "product acf.b"],
  ],
  ["{% assign p = pages['faq'] %}{{ p.metafields.acf.a }}{{ thing.metafields.acf.b }}", ["page acf.a", "null acf.b"]],
  [
    "{% assign v = product.variants | first %}{{ v.metafields.acf.a }}{{ currentVariant.metafields.acf.b }}",
    ["variant acf.a", "variant acf.b"],
  ],
  ["{% for o in customer.orders %}{{ o.metafields.acf.a }}{% endfor %}", ["order acf.a"]],
  [
    "{% for i in (1..3) %}{% assign k = 'tab_' | append: i %}{{ product.metafields.acf[k] }}{% endfor %}",
    ["product acf.tab_*"],
  ],
  [
    "{% capture k %}title_{{ request.locale.iso_code }}{% endcapture %}{{ page.metafields.acf[k] }}",
    ["page acf.title_*"],
  ],
  [
    "{{ product.metafields.acf | json }}{% for pair in page.metafields.acf %}{% endfor %}",
    ["page acf.*", "product acf.*"],
  ],
  ["{% assign n = product.metafields.acf %}{% if n %}{% endif %}", []],
  [
    "{% comment %}{{ page.metafields.acf.a }}{% endcomment %}{% raw %}{{ page.metafields.acf.b }}{% endraw %} page.metafields.acf.c",
    [],
  ],
  [
    "{% if page.metafields.acf.a === 1 %}{% endif %}{% style %}{{ page.metafields.acf.b }}{% endstyle %}",
    ["page acf.a", "page acf.b"],
  ],
  ["{% liquid\n# page.metafields.acf.a\necho 'x' | append: page.metafields.acf.b\n%}", ["page acf.b"]],
])("%s reads %j", async (liquid, reads) => {
  expect(await readsIn(liquid)).toEqual(reads);
});

test("what is handed to a snippet is followed, and a snippet that calls itself ends", async () => {
  const snippets = {
    "snippets/b.liquid": "{{ owner.metafields.acf[name] }}{% render 'b', owner: owner, name: name %}",
    "snippets/c.liquid": "{{ shared.c }}{% include 'c' %}",
  };
  const liquid =
    "{% render 'b', owner: collection, name: 'b' %}{% assign shared = page.metafields.acf %}{% include 'c' %}";
  expect(await readsIn(liquid, snippets)).toEqual(["collection acf.b", "page acf.c"]);
});

test("settings and files that can't be parsed are read too, each with its line", async () => {
  const { reads, faults } = await scan({
    "templates/product.json":
      '/* generated */\n{ "sections": { "a": { "settings": {\n"text": "<p>{{ product.metafields.acf.a.value }}</p>", } } } }',
    "sections/broken.liquid": "{% endif %}\n{{ page.metafields.acf.b }}",
    "sections/deep.liquid": `${"{% if a %}".repeat(20_000)}{{ blog.metafields.acf.c }}${"{% endif %}".repeat(20_000)}`,
  });
  expect(reads.map(({ key, places }) => [key, places])).toEqual([
    ["acf.c", [{ file: "sections/deep.liquid", line: 1 }]],
    ["acf.b", [{ file: "sections/broken.liquid", line: 2 }]],
    ["acf.a", [{ file: "templates/product.json", line: 3 }]],
  ]);
  expect(faults.map(({ file }) => file)).toEqual(["sections/broken.liquid", "sections/deep.liquid"]);
});

test.each([
  [
    "{% for x in n.a %}{{ n.b[forloop.index0] }}{% for y in n.c %}{{ n.d[forloop.parentloop.index0] }}{% endfor %}{% endfor %}",
    ["a b d", "c"],
  ],
  [
    "{% assign last = n.a.size | minus: 1 %}{% for i in (0..last) %}{{ n.b[i][0].src }}{{ n.c[0] }}{% endfor %}",
    ["a b"],
  ],
  ["{% assign i = 0 %}{% for x in n.a %}{{ n.b[i] }}{% assign i = i | plus: 1 %}{% endfor %}", ["a b"]],
  [
    "{% for x in n.a %}{% assign i = forloop.index0 %}{% for y in n.b[i] %}{{ n.c[i] }}{% endfor %}{% endfor %}",
    ["a b c"],
  ],
  ["{% for x in n.a %}{% render 'row', list: n.b, at: forloop.index0 %}{% endfor %}", ["a b"]],
  [
    "{% if q %}{% assign l = n.a %}{% endif %}{% if r %}{% assign l = n.b %}{% for x in l %}{% endfor %}{% endif %}",
    ["b"],
  ],
  ["{% for entry in n.refs.references %}{{ n.a[entry.index] }}{{ n.b[entry.index] }}{% endfor %}", []],
])("the loops in %s walk %j", async (liquid, walks) => {
  const { loops } = await scan({
    "templates/a.liquid": `{% assign n = page.metafields.acf %}${liquid}`,
    "snippets/row.liquid": "{{ list[at] }}",
  });
  expect(loops.map(({ keys }) => keys.join(" ").replaceAll("acf.", ""))).toEqual(walks);
});

test("addresses are found in any kind of file, but not in comments or in hints to the browser", async () => {
  const { addresses } = await scan({
    "assets/a.css": "\nb { background: url(//cld.accentuate.io/1/a(2).png?options=w_9) }",
    "config/settings_data.json": '{"logo":"https:\\/\\/cdn.accentuate.io\\/1\\/b.png"}',
    "layout/theme.liquid": `<link href="https://cdn.accentuate.io" rel="preconnect">{% comment %}https://cdn.accentuate.io/c{% endcomment %}
      https://help.accentuate.io/d {{ key | prepend: 'https://original.accentuate.io/' }}`,
  });
  expect(addresses.map((place) => Object.values(place).join(" "))).toEqual([
    "assets/a.css 2 //cld.accentuate.io/1/a(2).png?options=w_9",
    "config/settings_data.json 1 https://cdn.accentuate.io/1/b.png",
    "layout/theme.liquid 2 https://original.accentuate.io/",
  ]);
});

test("a name that is worked out at run time matches the keys that it could give", () => {
  const keys = ["acf.tab_1", "acf.tab_1_title", "acf.table", "other.tab_1"];
  expect(
    ["acf.tab_*", "acf.*_*_title", "*.tab_1"].map((pattern) => keys.filter((key) => matchesKey(pattern, key)).length),
  ).toEqual([2, 1, 2]);
});
