import { z } from "zod";
import { productsMeeting, searchForAny, termFor } from "~/features/references/applies-to.server";
import { requireReferenceField } from "~/features/references/reference-fields.server";
import { checkEdit } from "~/features/references/save-references.server";
import { answerShape } from "~/model/base/answer-shape";
import { countOf } from "~/model/base/count-of";
import { errorsAmong, InvalidInput, requireNoErrors, type Versioned } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { versioned, versionOf } from "~/model/base/version.server";
import { entryDescriber } from "~/model/content/describe-entry";
import { Pins } from "~/model/content/pins";
import { referenceFieldsIn } from "~/model/content/references";
import { APPLIES_BY, type AppliesRule, type ReferenceField } from "~/model/content/schema";
import { jsonShape } from "~/model/content/schema-format";
import type { ReadOnlyReason } from "~/model/content/shop-state";
import { listTargets, type Targets } from "~/model/content/targets";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { countProducts, MAX_COUNTED } from "~/platform/shopify/owner-queries.server";
import { loadShopState } from "~/platform/shopify/read-metafields.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { requireAnswer } from "~/store/questions.server";
import { ASSIGN_JOB, type Selection } from "./assign-job.server";

const MAX_CHOSEN = 250;

export const assignShape = z.object({
  key: z.string(),
  mode: z.enum(["add", "replace", "remove"]),
  entries: z.array(jsonShape).max(1000),
  targetsVersion: z.string(),
  /** Chosen products, or rules that must all match. No rules match every product. */
  products: z.union([
    z.object({ ids: z.array(z.string().regex(/^gid:\/\/shopify\/Product\/\d+$/)) }),
    z.object({ rules: z.array(z.object({ by: z.enum(APPLIES_BY), value: z.string().max(255) })).max(20) }),
  ]),
  answer: answerShape,
});
type Input = z.infer<typeof assignShape>;

async function select(
  admin: Admin,
  { products }: Input,
  appliesTo: AppliesRule[],
): Promise<Selection & { count: number }> {
  if ("ids" in products) {
    const ids = await productsMeeting(admin, products.ids, appliesTo);
    return { ids, count: ids.length };
  }
  const search = [...products.rules.map(termFor), ...(appliesTo.length > 0 ? [searchForAny(appliesTo)] : [])].join(
    " AND ",
  );
  return { search, count: await countProducts(admin, search) };
}

function checkProducts({ products }: Input): string | undefined {
  if ("rules" in products)
    return products.rules.some(({ value }) => value.trim() === "")
      ? "A rule is empty. Fill it in or remove it."
      : undefined;
  if (products.ids.length > MAX_CHOSEN) return `Choose at most ${MAX_CHOSEN} products, or use a filter.`;
  return products.ids.length === 0 ? "Select at least one product." : undefined;
}

export function assign(admin: Admin, input: Input): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const { answer, ...request } = input;
    const { key, mode, entries } = input;
    const state = await loadWritableState(admin);
    const field = requireReferenceField(state.schema, "product", key);
    const targets = listTargets(state);
    const edit = { field: mode === "remove" ? { ...field, multiple: true } : field, entries, stored: [] };
    const faults = {
      entries:
        entries.length === 0 && mode !== "replace"
          ? "Select some content."
          : checkEdit(edit, targets, {
              hasContentChanged: versionOf(targets) !== input.targetsVersion,
              isRuledOut: false,
            }),
      products: checkProducts(input),
    };
    requireNoErrors(errorsAmong(faults));

    // References can be removed from a product that the field no longer applies to, but not added.
    const limited = mode !== "remove" && field.appliesTo.length > 0;
    const { count, ...selection } = await select(admin, input, limited ? field.appliesTo : []);
    if (count === 0)
      throw new InvalidInput({ products: `No product matches${limited ? ` that ${field.label} applies to` : ""}.` });
    const products = count > MAX_COUNTED ? `over ${countOf(MAX_COUNTED, "product")}` : countOf(count, "product");
    const labels = entries.map(entryDescriber(targets)).map(({ label }) => label);
    const title = {
      add: `Add to ${field.label} on ${products}`,
      replace: `Replace ${field.label} on ${products}`,
      remove: `Remove from ${field.label} on ${products}`,
    }[mode];
    const notes = [
      labels.length > 0 ? `Content: ${labels.join(", ")}.` : "No content is selected, so the field will be cleared.",
      ...(limited ? [`Only products that ${field.label} applies to are counted.`] : []),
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
      entries: entries.map((entry) => pins.pin(entry)),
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
    fields: referenceFieldsIn(state.schema, "product"),
    targets: versioned(listTargets(state)),
  };
}
