import { keysToRead } from "~/features/resource-fields/owner-content.server";
import { contentFrom } from "~/model/content/codec/decode";
import { withIdOf, withIdsOf } from "~/model/content/definitions/ids";
import { sidesOf } from "~/model/content/layers/course.server";
import { everydayOf } from "~/model/content/layers/layers.server";
import { linksIn } from "~/model/content/public/public-content";
import { Pins } from "~/model/content/references/pins";
import { referenceKeysIn } from "~/model/content/references/references";
import { collectionIdsIn } from "~/model/content/rules/conditions";
import { rulesOf } from "~/model/content/rules/rules";
import { decodeGlobal, requireWritable, type ShopState } from "~/model/content/shop/shop-state";
import type { Job } from "~/platform/jobs/job.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { ownersToExport, type OwnerBatches } from "../references/sheet-owners.server";
import { describeValues, portableNames } from "./export-values.server";
import { exportedFields, filedField, scopesToExport } from "./setup-fields.server";
import { SETUP_FORMAT, SETUP_VERSION, type Setup } from "./setup-format";
import { describeImages, imagesWithPoints } from "./setup-images.server";
import { describeOwner } from "./setup-references";
import { describeSchedules } from "./setup-schedules.server";
import { describeTranslations } from "./setup-translations.server";

async function describeSetup(admin: Admin, state: ShopState, scopes: ScopeFields[]): Promise<Setup> {
  const resourceFields = scopes.flatMap(exportedFields).map((field) => filedField(field, state.schema));
  const { syntax, globals, referenceFields } = state.schema;
  const collections = [...referenceFields, ...resourceFields]
    .flatMap(({ appliesTo }) => appliesTo)
    .flatMap(({ by, value }) => (by === "collection" ? { kind: by, id: value } : []));
  const pins = new Pins(state);
  const rules = rulesOf(state.schema).map((rule) => ({
    ...withIdOf(undefined, rule),
    entries: rule.entries.map((reference) => pins.present(reference)),
  }));
  const ruled = collectionIdsIn(rules.flatMap(({ conditions }) => conditions)).map((id) => ({
    kind: "collection",
    id,
  }));
  const schedules = describeSchedules(state);
  const versions = await withRendering(admin.shop, () => schedules.map((schedule) => sidesOf(state, schedule).within));
  const linked = [state, ...versions].flatMap((version) => linksIn(version, globals, true));
  const index = await loadLinks(admin, [...linked, ...collections, ...ruled, ...imagesWithPoints(state)]);
  const translations = describeTranslations(state);
  return {
    syntax,
    globals: globals.map((definition) => ({
      definition: withIdsOf(undefined, definition),
      content: contentFrom(decodeGlobal(state, definition)),
    })),
    referenceFields: referenceFields.map((field) => withIdOf(undefined, field)),
    ...(resourceFields.length > 0 && { resourceFields }),
    ...(rules.length > 0 && { rules }),
    ...(translations.length > 0 && { translations }),
    schedules,
    ...describeImages(state, index),
    resources: portableNames(Object.values(index)),
  };
}

async function* setupText(
  admin: Admin,
  shown: ShopState,
  setup: Setup,
  owners: { scope: string; batches: OwnerBatches; context: ScopeFields | undefined }[],
): AsyncGenerator<Buffer> {
  const state = everydayOf(shown);
  const [pins, shownPins] = [new Pins(state), new Pins(shown)];
  const head = {
    format: SETUP_FORMAT,
    formatVersion: SETUP_VERSION,
    shop: admin.shop,
    createdAt: new Date(),
    ...setup,
  };
  yield Buffer.from(`${JSON.stringify(head, null, 2).slice(0, -2)},\n  "references": [`);
  let separator = "";
  for (const { scope, batches, context } of owners) {
    const keys = referenceKeysIn(state.schema, scope);
    for await (const batch of batches) {
      const described = context ? await describeValues(admin, context, batch) : [];
      const lines = batch.flatMap(({ handle, metafields }, index) => {
        const lists = new Map([...metafields].filter(([key]) => keys.includes(key)));
        const [owner, values] = [describeOwner(pins, shownPins, state.schema, lists), described[index]];
        return (owner ?? values) ? `\n    ${JSON.stringify({ scope, handle, lists: {}, ...owner, values })}` : [];
      });
      if (lines.length === 0) continue;
      yield Buffer.from(separator + lines.join(","));
      separator = ",";
    }
  }
  yield Buffer.from("\n  ]\n}\n");
}

/** Nothing where it takes a job and none is given. Customers and orders have no handles, so their references and values stay out. */
export async function exportSetup(
  admin: Admin,
  shown: ShopState,
  withReferences: boolean,
  job?: Job,
): Promise<AsyncIterable<Buffer> | undefined> {
  // It would look like a backup, and hold only part of the content or none.
  requireWritable(shown);
  const state = everydayOf(shown);
  const scopes = await scopesToExport(admin, state);
  const owners: Parameters<typeof setupText>[3] = [];
  for (const scope of SCOPES.filter(({ isCustomerData }) => withReferences && !isCustomerData)) {
    const context = scopes.find((other) => other.scope.name === scope.name);
    const keys = [
      ...referenceKeysIn(state.schema, scope.name),
      ...(context ? keysToRead(context, exportedFields(context)) : []),
    ];
    const batches = keys.length > 0 ? await ownersToExport(admin, scope, keys, job) : [];
    if (!batches) return undefined;
    owners.push({ scope: scope.name, batches, context });
  }
  return setupText(admin, shown, await describeSetup(admin, state, scopes), owners);
}
