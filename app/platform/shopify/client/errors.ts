/** Shopify didn't answer, or kept failing or throttling. The same request may work later. */
export class ShopifyUnavailable extends Error {}

/** Shopify understood the request and refused it. */
export class ShopifyRefused extends Error {
  readonly code: string | undefined;

  constructor(message: string, code?: string) {
    super(message);
    this.code = code;
  }
}

/** The app holds no working token for the shop. Only a request from the admin can get a new one. */
export class NotAuthorized extends Error {}

/** Whether work that failed with this can go on once Shopify answers for the shop again. */
export function isOutage(error: unknown): boolean {
  return error instanceof ShopifyUnavailable || error instanceof NotAuthorized;
}

/** A compare-and-set lost to another writer. */
export class StaleWrite extends Error {}
