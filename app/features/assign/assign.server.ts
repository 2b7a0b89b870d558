import { z } from "zod";
import { requireReferenceField } from "~/features/references/reference-fields.server";
import { checkEdit } from "~/features/references/save-references.server";
import { answerShape } from "~/model/base/answer-shape";
import { errorsAmong, InvalidInput, requireNoErrors, type Versioned } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { versioned, versionOf } from "~/model/base/version.server";
import { referenceDescriber } from "~/model/content/references/describe-reference";
import { Pins } from "~/model/content/references/pins";
import { referenceFieldsIn, withCurrentLabel } from "~/model/content/references/references";
import { type ReferenceField } from "~/model/content/definitions/schema";
import { jsonShape } from "~/model/content/definitions/schema-format";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import { listTargets, type Targets } from "~/model/content/references/targets";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { requireAnswer } from "~/store/questions.server";
import { ASSIGN_JOB } from "./assign-job.server";
import { checkProducts, nameMatches, ownerCount, productsShape, select } from "./selection.server";

export const assignShape = z.object({
  key: z.string(),
  mode: z.enum(["add", "replace", "remove"]),
  entries: z.array(jsonShape).max(1000),
  targetsVersion: z.string(),
  products: productsShape,
  answer: answerShape,
});
type Input = z.infer<typeof assignShape>;

export function assign(admin: Admin, input: Input): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const { answer, ...request } = input;
    const { key, mode, entries: references } = input;
    const state = await loadWritableState(admin);
    const field = withCurrentLabel(state.schema, requireReferenceField(state.schema, "product", key));
    const targets = listTargets(state);
    const edit = { field: mode === "remove" ? { ...field, multiple: true } : field, references, stored: [] };
    const faults = {
      entries:
        references.length === 0 && mode !== "replace"
          ? "Select some content."
          : checkEdit(edit, targets, {
              hasContentChanged: versionOf(targets) !== input.targetsVersion,
              isExcluded: false,
            }),
      products: checkProducts(input.products),
    };
    requireNoErrors(errorsAmong(faults));

    // References can be removed from a product that the field no longer applies to, but not added.
    const limited = mode !== "remove" && field.appliesTo.length > 0;
    const { count, ...selection } = await select(admin, input.products, limited ? field.appliesTo : []);
    if (count === 0)
      throw new InvalidInput({ products: `No product matches${limited ? ` that ${field.label} applies to` : ""}.` });
    const products = ownerCount(count, requireScope("product"));
    const labels = references.map(referenceDescriber(targets)).map(({ label }) => label);
    const title = {
      add: `Add to ${field.label} on ${products}`,
      replace: `Replace ${field.label} on ${products}`,
      remove: `Remove from ${field.label} on ${products}`,
    }[mode];
    const notes = [
      labels.length > 0 ? `Content: ${labels.join(", ")}.` : "No content is selected, so the field will be cleared.",
      ...(limited ? [`Only products that ${field.label} applies to are counted.`] : []),
      ...("search" in selection
        ? [
            `Matching now: ${await nameMatches(admin, selection.search, count)}. Products that match later don't get it.`,
          ]
        : []),
      "Products that need no change are left alone. You can undo this afterwards.",
    ];
    requireAnswer(
      [request, count],
      { title: `${title}?`, notes, decisions: [], confirmLabel: `Update ${products}` },
      answer,
    );
    // Rows may move before the job has its turn.
    const pins = new Pins(state);
    return startJob(admin, ASSIGN_JOB, title, {
      key,
      mode,
      entries: references.map((reference) => pins.pin(reference)),
      ...selection,
    });
  });
}

export interface AssignPage {
  readOnly: ReadOnlyReason | null;
  fields: ReferenceField[];
  targets: Versioned<Targets>;
}

export async function loadAssignPage(admin: Admin): Promise<AssignPage> {
  const state = await loadShopState(admin);
  return {
    readOnly: state.readOnly,
    fields: referenceFieldsIn(state.schema, "product").map((field) => withCurrentLabel(state.schema, field)),
    targets: versioned(listTargets(state)),
  };
}
