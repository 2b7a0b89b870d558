import type { ShopDetails } from "~/field-types/input-services";
import type { Admin } from "./gateway.server";
import { graphql } from "./graphql";
import { allNodes } from "./paging";
import type { Scope } from "./scopes.server";

const SHOP_DETAILS = graphql(`
  query ShopDetails($after: String) {
    shop {
      currencyCode
      ianaTimezone
    }
    shopLocales {
      locale
      name
      primary
      published
    }
    metaobjectDefinitions(first: 250, after: $after) {
      nodes {
        type
        name
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const GRANTED_SCOPES = graphql(`
  query GrantedScopes {
    currentAppInstallation {
      accessScopes {
        handle
      }
    }
  }
`);

export async function loadShopDetails(admin: Admin): Promise<ShopDetails> {
  const first = await admin.request(SHOP_DETAILS, {});
  const locales = first.shopLocales.toSorted((a, b) => Number(b.primary) - Number(a.primary));
  return {
    currencyCode: first.shop.currencyCode,
    timeZone: first.shop.ianaTimezone,
    locales: locales.map(({ locale, name, published }) => ({ locale, name, published })),
    metaobjectTypes: await allNodes(
      async (after) => (after ? await admin.request(SHOP_DETAILS, { after }) : first).metaobjectDefinitions,
    ),
  };
}

/** Those of `scopes` whose optional access the merchant hasn't granted. */
export async function lackingAccess(admin: Admin, scopes: Scope[]): Promise<Scope[]> {
  const optional = scopes.filter(({ accessScope }) => accessScope);
  if (optional.length === 0) return [];
  const { accessScopes } = (await admin.request(GRANTED_SCOPES, {})).currentAppInstallation;
  return optional.filter(({ accessScope }) => !accessScopes.some(({ handle }) => handle === accessScope));
}
