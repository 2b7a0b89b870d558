import { z } from "zod";
import { own, type JsonObject } from "~/model/base/json";
import type { LinkIndex } from "~/model/base/resource";
import type { DecodedTable } from "~/model/content/codec/decode";
import { parsedInput } from "~/model/content/codec/finish-content.server";
import { contentShape, jsonShape } from "~/model/content/definitions/schema-format";
import { publicView } from "~/model/content/public/public-view.server";
import { resolveReferences } from "~/model/content/public/resolve";
import { describeFields, publicValues, type PublicField } from "~/model/content/resource-fields/public-values";
import { localesFor } from "~/model/content/translations/localize";
import { cellOf, tablesOf } from "~/model/content/values/tables";
import { withoutService } from "~/model/field-types/media/without-service";
import { fixedWords } from "~/model/render/fixed-words";
import { renderBlock } from "~/model/render/render-block";
import { renderFields } from "~/model/render/render-fields";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { contentIn } from "~/projections/storefront/overlays.server";
import { findValues, inheritedFrom } from "~/projections/storefront/owner-values.server";
import { getSnapshot } from "~/projections/storefront/snapshot-store.server";
import type { Snapshot } from "~/projections/storefront/snapshot.server";

const ownShape = z.object({
  scope: z.string(),
  draft: contentShape,
  /** What the draft points at, as the page has it. */
  targets: z.record(z.string(), z.looseObject({ id: z.string(), title: z.string() }).nullable()),
  excluded: z.array(z.string()),
  /** A variant's product's handle. */
  product: z.string().optional(),
});

export const previewReferencesShape = z.object({ references: z.array(jsonShape).max(5000), own: ownShape.optional() });

/** The values that the proxy would serve if the draft were saved. What isn't valid yet shows nothing. */
async function draftValues(
  shop: string,
  snapshot: Snapshot,
  fields: PublicField[],
  given: z.infer<typeof ownShape>,
): Promise<JsonObject> {
  const { draft, excluded, product = "" } = given;
  const products = product
    ? await findValues(shop, requireScope("product"), [product], { snapshot, locale: undefined })
    : undefined;
  const tablesIn = (field: PublicField): Pick<DecodedTable, "table" | "rows">[] =>
    tablesOf(field).map((table) => ({
      table,
      rows: (own(draft, table.name) ?? []).map((row) => ({
        ...row,
        values: Object.fromEntries(
          table.fields.map((part) => [part.name, parsedInput(part.type, cellOf(row, part)) ?? null]),
        ),
      })),
    }));
  return withRendering(shop, () =>
    publicValues(fields, {
      tablesOf: tablesIn,
      view: publicView({
        targets: given.targets as unknown as LinkIndex,
        locales: snapshot.locales,
        images: snapshot.images,
      }),
      inherited: inheritedFrom(snapshot, products?.get(product)?.value),
      shared: contentIn(snapshot, undefined),
      locales: localesFor(undefined, snapshot.locales),
      excluded,
    }),
  );
}

/** What a block with no settings prints for an owner's draft. It is made from what the storefront is served. */
export async function previewReferences(
  { shop }: Admin,
  { references, own: given }: z.infer<typeof previewReferencesShape>,
): Promise<string> {
  const { value: snapshot } = await getSnapshot(shop);
  const content = contentIn(snapshot, undefined);
  const locale = snapshot.locales[0] ?? "en";
  const context = { ...fixedWords(locale), locale };
  const fields = own(snapshot.resourceFields, given?.scope ?? "") ?? [];
  const values = given && fields.length > 0 ? await draftValues(shop, snapshot, fields, given) : {};
  const first = renderFields({ definitions: describeFields(fields), values: withoutService(values) }, {}, context);
  const resolved = withoutService(resolveReferences(content, references));
  return first + renderBlock({ content, resolved, isAfterFields: first !== "" }, {}, context);
}
