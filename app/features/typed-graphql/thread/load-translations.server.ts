import { fullKey, splitKey, type Metafield } from "~/model/base/metafield";
import { translationLocales } from "~/model/content/translations/localize";
import { translationMetafield } from "~/model/content/translations/translations";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { graphql } from "~/platform/shopify/client/graphql";
import { inBatches, MAX_PAGE_SIZE } from "~/platform/shopify/queries/paging";

const PUBLISHED_LOCALES = graphql(`
  query PublishedLocales {
    shopLocales(published: true) {
      locale
      primary
    }
  }
`);

const TRANSLATIONS = graphql(`
  query Translations($keys: [String!]!, $first: Int!) {
    shop {
      metafields(keys: $keys, first: $first) {
        nodes {
          key
          type
          value
          compareDigest
        }
      }
    }
  }
`);

export interface Language {
  /** The closest first. */
  locales: string[];
  metafields: Metafield[];
}

/** Some globals' translations, as far as the language is published. */
export async function loadTranslations(admin: Admin, asked: string, globals: string[]): Promise<Language> {
  const published = (await admin.request(PUBLISHED_LOCALES, {})).shopLocales.toSorted(
    (a, b) => Number(b.primary) - Number(a.primary),
  );
  const locales = translationLocales(
    asked,
    published.map(({ locale }) => locale),
  );
  const wanted = globals.flatMap((global) =>
    locales.map((locale) => fullKey(translationMetafield({ global, locale }))),
  );
  const metafields: Metafield[] = [];
  for (const keys of inBatches(wanted, MAX_PAGE_SIZE)) {
    const { nodes } = (await admin.request(TRANSLATIONS, { keys, first: keys.length })).shop.metafields;
    metafields.push(...nodes.map((node) => ({ ...node, ...splitKey(node.key) })));
  }
  return { locales, metafields };
}
