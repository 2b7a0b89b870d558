import { listKeys, type KeyView } from "~/features/api/keys.server";
import { listWebhooks, type WebhookView } from "~/features/events/endpoints.server";
import type { Versioned } from "~/model/base/errors";
import type { ImageService } from "~/model/base/images";
import type { Syntax } from "~/model/base/metafield";
import { versioned } from "~/model/base/version.server";
import { isBlankSchema } from "~/model/content/definitions/schema";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { imageServiceOf, isServiceUnreadable } from "~/model/content/shop/image-settings";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import { apiUrl } from "~/platform/http/api-responses.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";

export interface SettingsPage {
  readOnly: ReadOnlyReason | null;
  syntax: Versioned<Syntax>;
  isSyntaxFixed: boolean;
  imageService: Versioned<ImageService | null>;
  isServiceUnreadable: boolean;
  storeUrl: string;
  keys: KeyView[];
  apiUrl: string;
  webhooks: WebhookView[];
  /** The store's, in which Activity lists the same changes. */
  timeZone: string;
}

export async function loadSettingsPage(admin: Admin): Promise<SettingsPage> {
  const state = await loadShopState(admin);
  const { schema, readOnly } = state;
  const syntax = readOnly === "unadopted" ? "accentuate" : schema.syntax;
  const { url: storeUrl, timeZone } = await loadShopDetails(admin);
  return {
    readOnly,
    syntax: versioned(syntax),
    isSyntaxFixed: !isBlankSchema(schema) || recordedFields(state).length > 0,
    imageService: versioned(imageServiceOf(state)),
    isServiceUnreadable: isServiceUnreadable(state),
    storeUrl,
    keys: await listKeys(admin.shop),
    apiUrl: apiUrl(),
    webhooks: await listWebhooks(admin),
    timeZone,
  };
}
