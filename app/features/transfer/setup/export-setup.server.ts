import { contentFrom } from "~/model/content/codec/decode";
import { Pins } from "~/model/content/references/pins";
import { linksIn } from "~/model/content/public/public-content";
import { referenceKeysIn } from "~/model/content/references/references";
import { decodeGlobal, requireWritable, type ShopState } from "~/model/content/shop/shop-state";
import type { Job } from "~/platform/jobs/job.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { portableName } from "../planning/resource-names.server";
import { ownersToExport, type OwnerBatches } from "../references/sheet-owners.server";
import { SETUP_FORMAT, SETUP_VERSION, type OwnerReferences, type Setup } from "./setup-format";
import { collectionIdsIn } from "~/model/content/rules/conditions";
import { rulesOf } from "~/model/content/rules/rules";
import { describeTranslations } from "./setup-translations.server";

async function describeSetup(admin: Admin, state: ShopState): Promise<Setup> {
  const { syntax, globals, referenceFields } = state.schema;
  const collections = referenceFields
    .flatMap(({ appliesTo }) => appliesTo)
    .flatMap(({ by, value }) => (by === "collection" ? { kind: by, id: value } : []));
  const pins = new Pins(state);
  const rules = rulesOf(state.schema).map((rule) => ({
    ...rule,
    entries: rule.entries.map((reference) => pins.present(reference)),
  }));
  const ruled = collectionIdsIn(rules.flatMap(({ conditions }) => conditions)).map((id) => ({
    kind: "collection",
    id,
  }));
  const index = await loadLinks(admin, [...linksIn(state, globals, true), ...collections, ...ruled]);
  const translations = describeTranslations(state);
  return {
    syntax,
    globals: globals.map((definition) => ({ definition, content: contentFrom(decodeGlobal(state, definition)) })),
    referenceFields,
    ...(rules.length > 0 && { rules }),
    ...(translations.length > 0 && { translations }),
    resources: Object.fromEntries(
      Object.values(index).flatMap((found) => (found ? [[found.id, portableName(found)]] : [])),
    ),
  };
}

async function* setupText(
  shop: string,
  pins: Pins,
  setup: Setup,
  owners: Map<string, OwnerBatches>,
): AsyncGenerator<Buffer> {
  const head = { format: SETUP_FORMAT, formatVersion: SETUP_VERSION, shop, createdAt: new Date(), ...setup };
  yield Buffer.from(`${JSON.stringify(head, null, 2).slice(0, -2)},\n  "references": [`);
  let separator = "";
  for (const [scope, batches] of owners) {
    for await (const batch of batches) {
      const lines = batch.flatMap(({ handle, metafields }) => {
        const lists = [...metafields]
          .map(([key, metafield]) => [key, pins.read(metafield) ?? []] as const)
          .filter(([, references]) => references.length > 0);
        const owner: OwnerReferences = { scope, handle, lists: Object.fromEntries(lists) };
        return lists.length > 0 ? `\n    ${JSON.stringify(owner)}` : [];
      });
      if (lines.length === 0) continue;
      yield Buffer.from(separator + lines.join(","));
      separator = ",";
    }
  }
  yield Buffer.from("\n  ]\n}\n");
}

/** Nothing where it takes a job and none is given. Customers and orders have no handles, so their references stay out. */
export async function exportSetup(
  admin: Admin,
  state: ShopState,
  withReferences: boolean,
  job?: Job,
): Promise<AsyncIterable<Buffer> | undefined> {
  // It would look like a backup, and hold only part of the content or none.
  requireWritable(state);
  const owners = new Map<string, OwnerBatches>();
  for (const scope of SCOPES.filter(({ isCustomerData }) => withReferences && !isCustomerData)) {
    const keys = referenceKeysIn(state.schema, scope.name);
    const batches = keys.length > 0 ? await ownersToExport(admin, scope, keys, job) : [];
    if (!batches) return undefined;
    owners.set(scope.name, batches);
  }
  return setupText(admin.shop, new Pins(state), await describeSetup(admin, state), owners);
}
