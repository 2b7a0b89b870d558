import type { ShopDetails } from "~/model/base/resource";
import type { ShopEdit } from "./edit";

/** Why an edit wasn't made. */
export type Obstacle =
  | { reason: "changed" | "deleted" | "row-deleted" | "reshaped" | "private" | "in-use" | "name-taken" | "passed" }
  | { reason: "unfit"; message: string };

export type Left = Obstacle & { edit: ShopEdit };

/** What became of an edit. One that was made comes back with what it replaced as its `from`. */
export type Outcome<Edit> = { made: Edit } | { reason: "made-already" } | Obstacle;

export interface ApplyOptions {
  /** It makes each edit whatever is in its place, as the start of a schedule does. */
  overwrites?: boolean;
  /** A value of a field that has another type by now is converted. With the shop's details, more types can be. */
  converts?: boolean | ShopDetails;
  /** Values are held against their fields' validations. What only comes back isn't. */
  validates?: boolean;
  /** A required field may be empty all the same. */
  ignoresRequired?: boolean;
  /** It leaves out a value that was private, in a field that is public now. Otherwise the caller must ask about it. */
  guardsPrivacy?: boolean;
  /** The result is only looked at, so it may be too large to store. */
  ignoresSize?: boolean;
  /** A translation is written although its row is gone. */
  keepsOrphans?: boolean;
  /** A renamed field's old metafield stays, for Liquid that follows references which aren't rewritten yet. */
  keepsFormer?: boolean;
  /** Edits that the caller has found can't be made. */
  barred?: Map<ShopEdit, Obstacle>;
}

/** The one rule for every kind of edit: it is made if its place is still as it was, and otherwise reported. */
export function holdAgainst<Edit extends { from: unknown; to: unknown }>(
  edit: Edit,
  holds: (side: Edit["from"]) => boolean,
  { overwrites }: ApplyOptions = {},
): Exclude<Outcome<Edit>, { made: Edit }> | undefined {
  if (overwrites === true || holds(edit.from)) return undefined;
  return { reason: holds(edit.to) ? "made-already" : "changed" };
}

/** Completes a sentence that starts with what the edit is about. */
export function describeObstacle(obstacle: Obstacle): string {
  if (obstacle.reason === "unfit") return `can't be saved. ${obstacle.message.replace(/\.$/, "")}`;
  return {
    changed: "was changed meanwhile",
    deleted: "has been deleted",
    "row-deleted": "is in a row that has been deleted",
    reshaped: "has a new type or shape, which the value doesn't fit",
    private: "was private then and is public now",
    "in-use": "is in use",
    "name-taken": "needs a name that something else has now",
    passed: "has an end that has passed",
  }[obstacle.reason];
}
