// Owners' own values, as a set-up file has them.
import { own } from "~/model/base/json";
import { linkKey, type LinkIndex } from "~/model/base/resource";
import { contentFrom } from "~/model/content/codec/decode";
import { namesOf } from "~/model/content/definitions/schema";
import { isTableEdit } from "~/model/content/edits/edit";
import { everydayOf, lay } from "~/model/content/layers/layers.server";
import { linksIn } from "~/model/content/public/public-content";
import { ownerState } from "~/model/content/resource-fields/owner-state";
import { keysTranslatedByShopify } from "~/model/content/resource-fields/shopify-translations";
import { isOpen, schedulesOf } from "~/model/content/schedules/schedules";
import { decodeGlobal, storedGlobal } from "~/model/content/shop/shop-state";
import type { ContentEdit } from "~/model/content/values/content-edit";
import { aliasesOf, type Aliases } from "~/model/content/values/rename";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { portableName } from "../planning/resource-names.server";
import { exportedFields } from "./setup-fields.server";
import type { FiledValues } from "./setup-format";
import { describeTranslations } from "./setup-translations.server";

/** By id, what each of these resources is called in any store. */
export function portableNames(found: (LinkIndex[string] | undefined)[]): Record<string, string> {
  return Object.fromEntries(found.flatMap((resource) => (resource ? [[resource.id, portableName(resource)]] : [])));
}

/** A schedule finds a renamed field by its id, and a file by its name. */
function underCurrentName(edit: ContentEdit, aliases: Aliases): ContentEdit {
  if (!isTableEdit(edit)) return edit;
  const current = (name: string): string => own(aliases, name) ?? name;
  const table = current(edit.table);
  if (edit.kind === "cell") return { ...edit, table, field: current(edit.field) };
  if (edit.kind === "order" || !edit.to) return { ...edit, table };
  const cells = Object.entries(edit.to.cells).map(([name, cell]) => [current(name), cell] as const);
  return { ...edit, table, to: { ...edit.to, cells: Object.fromEntries(cells) } };
}

/** One for each owner. Nothing for one that has no values, and none scheduled. */
export async function describeValues(
  admin: Admin,
  context: ScopeFields,
  owners: OwnerMetafields[],
): Promise<(FiledValues | undefined)[]> {
  const { state, shop, shopifyLocales } = context;
  const fields = exportedFields(context);
  const aliases = aliasesOf({ globals: context.fields });
  const open = schedulesOf(state).filter(isOpen);
  const read = await withTranslations(admin, owners, keysTranslatedByShopify(fields), shopifyLocales);
  const described = await withRendering(admin.shop, () =>
    read.map(({ id, metafields }) => {
      const everyday = everydayOf(ownerState(state, context.fields, metafields));
      const filled = fields.filter((field) => namesOf(field).some((name) => storedGlobal(everyday, name)));
      const scheduled = open.flatMap((schedule) =>
        own(schedule.owners, id) ? { ...schedule, edits: own(schedule.owners, id) ?? [] } : [],
      );
      if (filled.length + scheduled.length === 0) return undefined;
      const translations = describeTranslations(everyday);
      const schedules = scheduled.map(
        ({ name, edits }) => [name, edits.map((edit) => underCurrentName(edit, aliases))] as const,
      );
      const versions = scheduled.map(
        (schedule) => lay(everyday, { ...schedule, endsAt: null }, { converts: shop }).after,
      );
      return {
        links: [
          linksIn(everyday, filled, true),
          ...versions.map((version) => linksIn(version, context.fields, true)),
        ].flat(),
        content: contentFrom(filled.flatMap((field) => decodeGlobal(everyday, field))),
        ...(translations.length > 0 && { translations }),
        ...(schedules.length > 0 && { schedules: Object.fromEntries(schedules) }),
      };
    }),
  );
  const index = await loadLinks(
    admin,
    described.flatMap((values) => values?.links ?? []),
  );
  return described.map((found) => {
    if (!found) return undefined;
    const { links, ...values } = found;
    return {
      ...values,
      ...(links.length > 0 && { resources: portableNames(links.map((link) => index[linkKey(link)])) }),
    };
  });
}
