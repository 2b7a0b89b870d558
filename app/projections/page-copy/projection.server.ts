import { own } from "~/model/base/json";
import { fieldsOf, privateFields, type FieldDefinition } from "~/model/content/definitions/schema";
import { publicFields } from "~/model/content/edits/effects";
import type { ShopState } from "~/model/content/shop/shop-state";
import { aliasesOf } from "~/model/content/values/rename";
import { db } from "~/platform/db/client.server";
import { adminFor, SHOPPER_RETRIES } from "~/platform/shopify/client/gateway.server";
import { StillPublic, type ChangeEvent } from "~/store/events.server";
import { getSnapshot } from "../storefront/snapshot-store.server";
import { checkSoon } from "./check-copy.server";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { heldName } from "./field-parts.server";
import { writeCopy } from "./write-copy.server";

/** A save waits for this many parts. More are left to the background. */
const MAX_AWAITED_WRITES = 100;

/** Whether the copy may still hold a field that is private now. */
async function holdsPrivate(shop: string, state: ShopState): Promise<boolean> {
  const { schema } = state;
  const known = await db.pageCopy.findUnique({ where: { shop }, select: { names: true } });
  const aliases = aliasesOf(schema);
  const held = new Set((JSON.parse(known?.names ?? "[]") as string[]).map((name) => own(aliases, name) ?? name));
  const shown = new Set(publicFields(schema));
  const isHeld = (scope: string, { name, formerNames = [] }: FieldDefinition): boolean =>
    [name, ...formerNames].some((spelling) => held.has(heldName(scope, spelling)));
  return (
    schema.globals.flatMap(fieldsOf).some((field) => !shown.has(field) && held.has(field.name)) ||
    recordedFields(state).some((field) => privateFields(field).some((part) => isHeld(field.scope, part)))
  );
}

async function followContent({ shop, dialog }: ChangeEvent, state: ShopState): Promise<void> {
  if (state.readOnly) return;
  const isUrgent = await holdsPrivate(shop, state);
  try {
    const admin = adminFor(shop, isUrgent ? undefined : SHOPPER_RETRIES);
    if (!(await writeCopy(admin, state, (await getSnapshot(shop)).value, MAX_AWAITED_WRITES))) await checkSoon(shop);
  } catch (error) {
    await checkSoon(shop, error);
    if (isUrgent) throw new StillPublic();
    if (dialog)
      dialog.warning = "Shopify hasn't let the app update your store's pages yet. It keeps trying: see Health.";
  }
}

/** It comes after the storefront's projection, whose snapshot it copies. */
export async function projectPageCopy(event: ChangeEvent): Promise<void> {
  const { shop } = event;
  if (event.kind === "content") return followContent(event, event.changes[0].after);
  if (event.kind !== "unknown") return;
  const known = await db.pageCopy.findUnique({ where: { shop }, select: { targets: true } });
  if (event.changes.some(({ owner }) => known?.targets.includes(`"${owner.id}"`))) await checkSoon(shop);
}
