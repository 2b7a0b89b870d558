import { z } from "zod";
import { fullKey } from "~/model/base/metafield";
import { findById, idOf } from "~/model/content/definitions/ids";
import { namesOf, type ResourceField } from "~/model/content/definitions/schema";
import { FORM_METAFIELD } from "~/model/content/resource-fields/customer-form";
import { definitionsOf } from "~/model/content/resource-fields/shopify-definitions";
import { recordedFields, scopeChanges } from "~/model/content/resource-fields/stored-fields";
import { announce } from "~/platform/db/shop-events.server";
import type { Webhook } from "~/platform/http/verify-webhook.server";
import { log } from "~/platform/runtime/log.server";
import { SHOPPER_RETRIES } from "~/platform/shopify/client/admin-client.server";
import { ShopifyUnavailable } from "~/platform/shopify/client/errors";
import { adminFor } from "~/platform/shopify/client/gateway.server";
import { findOwnerFields } from "~/platform/shopify/custom-data/custom-definitions.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { findScope, requireScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { checkCustomerForm } from "~/projections/customer-form/check-form.server";
import { checkSoon } from "~/projections/page-copy/check-copy.server";
import { commit, NO_CHANGE } from "~/store/commit.server";
import { OUTSIDE } from "~/store/events.server";
import { loadKnownState } from "~/store/known-state.server";
import { deletingOf } from "./change-field.server";
import { loadHolds } from "./holds.server";

const payloadShape = z.object({ namespace: z.string(), key: z.string(), owner_type: z.string().nullish() });

/** A definition that is made again under the same name must not inherit what was recorded, least of all being public. */
async function forgetDeleted(shop: string, scope: Scope, suspects: ResourceField[]): Promise<void> {
  const admin = { ...adminFor(shop, SHOPPER_RETRIES), actor: OUTSIDE };
  // Another scope's field of the same name may be the one that went, and a commit costs far more than this read.
  const wanted = suspects.flatMap(definitionsOf);
  if ((await findOwnerFields(admin, scope, wanted)).length === wanted.length) return;
  await commit(admin, async (state) => {
    const [context, holds] = await Promise.all([
      loadScopeFields(admin, scope, { state }),
      loadHolds(admin, scope.name),
    ]);
    const recorded = recordedFields(state, scope.name);
    const gone = recorded.filter((field) => !findById(context.fields, idOf(field)) && !holds.has(field.name));
    const changes = scopeChanges(
      state,
      scope.name,
      recorded.filter((field) => !gone.includes(field)),
    );
    return gone.length > 0 ? { changes, fields: gone.map((field) => deletingOf(context, field, true)) } : NO_CHANGE;
  });
}

async function followRecords({ shop, topic, payload }: Webhook): Promise<void> {
  const { data: named } = payloadShape.safeParse(payload);
  const state = await loadKnownState(shop);
  const affected = (state ? recordedFields(state) : []).filter(
    (field) => findScope(field.scope) && (!named || namesOf(field).includes(fullKey(named))),
  );
  if (affected.length === 0) return;
  await checkSoon(shop);
  if (!topic.endsWith("_DELETE")) return;
  for (const [scope, suspects] of Map.groupBy(affected, (field) => requireScope(field.scope)))
    await forgetDeleted(shop, scope, suspects).catch((error: unknown) => {
      // Until it is forgotten, a record without its definition is only ignored.
      if (error instanceof ShopifyUnavailable) throw error;
      log.info({ shop, reason: String(error) }, "Couldn't forget a deleted field");
    });
}

/** The admin reads Shopify's definitions each time. This is for the storefront, customer accounts and the app's own records. */
export async function handleDefinitionWebhook(webhook: Webhook): Promise<void> {
  await announce(webhook.shop, "definitions");
  if (!webhook.topic.endsWith("_CREATE")) await followRecords(webhook);
  const { data: named } = payloadShape.safeParse(webhook.payload);
  if (/customer/i.test(named?.owner_type ?? "customer") || named?.key === FORM_METAFIELD.key)
    await checkCustomerForm(webhook.shop);
}
