import { fullKey, syntaxOfType, type Metafield } from "~/model/base/metafield";
import { ACCENTUATE_SETTINGS_METAFIELD } from "~/model/content/definitions/accentuate-settings";
import { isShopContent } from "~/model/content/shop/shop-state";
import { settingsIn } from "~/model/content/shop/unadopted";
import { mentionsHostedFile } from "./hosted-files";

/** A metafield outside the global content that Accentuate edits, or may. */
export interface OwnField {
  scope: string;
  key: string;
  /** How many owners have a value. */
  count: number;
  /** If not, only its legacy type suggests it, which other old apps use too. */
  isCertain: boolean;
  hasFiles: boolean;
}

const NAMESPACES = ["accentuate", "product_types", "vendors", "locations"];
// Shopify's own, for search engines.
const NOT_FIELDS = ["global.title_tag", "global.description_tag"];

/** Counts such fields. Accentuate lets a field have any namespace, so its settings and the values are clues too. */
export class OwnFieldTally {
  readonly #listed: Set<unknown>;
  readonly #fields = new Map<string, OwnField>();

  constructor(shopMetafields: Metafield[]) {
    const settings = shopMetafields.filter(
      ({ namespace, key }) =>
        namespace === ACCENTUATE_SETTINGS_METAFIELD.namespace && key !== ACCENTUATE_SETTINGS_METAFIELD.key,
    );
    this.#listed = new Set(settings.flatMap(settingsIn).map(({ name }) => name));
  }

  add(scope: string, metafield: Metafield, holdsReferences: boolean): void {
    const key = fullKey(metafield);
    if ((scope === "shop" && isShopContent(metafield)) || NOT_FIELDS.includes(key)) return;
    const hasFiles = mentionsHostedFile(metafield.value);
    const isCertain =
      holdsReferences || hasFiles || NAMESPACES.includes(metafield.namespace) || this.#listed.has(metafield.key);
    if (!isCertain && syntaxOfType(metafield.type) !== "accentuate") return;
    const known = this.#fields.get(`${scope}/${key}`);
    this.#fields.set(`${scope}/${key}`, {
      scope,
      key,
      count: (known?.count ?? 0) + 1,
      isCertain: isCertain || (known?.isCertain ?? false),
      hasFiles: hasFiles || (known?.hasFiles ?? false),
    });
  }

  get fields(): OwnField[] {
    return [...this.#fields.values()];
  }
}
