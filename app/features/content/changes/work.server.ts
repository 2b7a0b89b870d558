import { dequal } from "dequal";
import { fullKey } from "~/model/base/metafield";
import { namesOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { apply, type Applied } from "~/model/content/edits/apply.server";
import { hashOfKept } from "~/model/content/edits/diff";
import type { ShopEdit } from "~/model/content/edits/edit";
import { effectsOf, exposuresOf, LOSSES, publishing } from "~/model/content/edits/effects";
import type { Obstacle } from "~/model/content/edits/outcome";
import { everydayOf } from "~/model/content/layers/layers.server";
import { Pins } from "~/model/content/references/pins";
import { NO_REWRITE, rewriteReferences, type Rewrite } from "~/model/content/references/rewrite-references";
import { rulesOf } from "~/model/content/rules/rules";
import { changesBetween } from "~/model/content/shop/changes-between";
import { ownSchemaChange, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { aliasesOf } from "~/model/content/values/rename";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Job } from "~/platform/jobs/job.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import type { Proposal } from "~/store/commit.server";
import { requireApproval } from "~/store/review.server";

/** Edits of the shop's content, and how references must follow them. */
export interface Work {
  edits: ShopEdit[];
  /** They are edits of what shoppers see, and not of the everyday content. */
  isOfShown?: boolean;
  /** Their values are new, and not only coming back. */
  isInput?: boolean;
  /** They copy a shop, whose cells may have been empty since before their fields became required. */
  ignoresRequired?: boolean;
  /** If one can't be made, none is. */
  isWhole?: boolean;
  /** By metafield, the digest of the values that the merchant was editing. */
  basedOn?: Record<string, string | null>;
  /** By their places in `edits`, those that are known not to be possible. */
  barred?: [number, Obstacle][];
  rewrite?: Rewrite;
  clearsMalformed?: boolean;
}

export const workOf = (owner: Job["items"]): ChunkedList<Work> => new ChunkedList(owner, "work");

function withRulesRewritten(state: ShopState, rewrite: Rewrite): ShopState {
  const pins = new Pins(state);
  const rules = rulesOf(state.schema).map((rule) => {
    const references = rewriteReferences(rule.entries, rewrite, aliasesOf(state.schema));
    return references === rule.entries
      ? rule
      : { ...rule, entries: references.map((reference) => pins.pin(reference)) };
  });
  return dequal(rules, rulesOf(state.schema))
    ? state
    : withChanges(state, [ownSchemaChange(state, { ...state.schema, rules })]);
}

export interface Tried extends Applied {
  before: ShopState;
  proposal: Proposal;
}

/** What some work would do to the shop as it is. */
export async function tryWork(admin: Admin, state: ShopState, work: Work): Promise<Tried> {
  const { edits, isOfShown, isInput, ignoresRequired, rewrite = NO_REWRITE } = work;
  const before = isOfShown ? state : everydayOf(state);
  const barred = new Map(work.barred?.flatMap(([index, obstacle]) => (edits[index] ? [[edits[index], obstacle]] : [])));
  const options = { barred, keepsFormer: true, validates: isInput, guardsPrivacy: isInput, ignoresRequired };
  const applied = await withRendering(admin.shop, () => apply(before, edits, options));
  const after = withRulesRewritten(applied.after, rewrite);
  const made = [...applied.made.keys()];
  const changes = changesBetween(before, after).map((change) => ({ ...change, errorPath: fullKey(change) }));
  const proposal = {
    changes,
    ...(!isOfShown && changes.length > 0 && { basis: before }),
    asked: [LOSSES, ...returningAsKept(before, made).map(publishing)],
    alsoDoes: exposuresOf(made, after),
  };
  return { ...applied, before, after, proposal };
}

/** The fields that get their definitions back, over the very values that they had when they lost them. */
function returningAsKept(state: ShopState, made: ShopEdit[]): string[] {
  return made.flatMap((edit) => {
    const definition = edit.kind === "definition" && edit.kept && (edit.to?.value as GlobalDefinition | undefined);
    return definition && hashOfKept(state, definition) === edit.kept ? namesOf(definition) : [];
  });
}

/** Asks about what the work would make public. Gives what a job needs to know of the answer. */
export function approveWork(admin: Admin, { before, after, proposal }: Tried): Admin {
  const effects = [...effectsOf(before, after), ...(proposal.alsoDoes ?? [])];
  return { ...admin, approved: requireApproval(admin, effects, proposal.asked) };
}
