import { diff } from "../edits/diff";
import { isTableEdit, type DefinitionEdit, type OwnEdit } from "../edits/edit";
import { everydayOf } from "../layers/layers.server";
import type { Schedule } from "../schedules/schedules";
import type { ShopState } from "../shop/shop-state";

/** A schedule that starts, changes or ends is a change of its own. Only its making way for an edit by hand belongs here. */
function isLettingGo({ from, to }: DefinitionEdit): boolean {
  const [old, next] = [from?.value, to?.value] as (Schedule | undefined)[];
  return old !== undefined && old.source === next?.source && old.edits.length !== next?.edits.length;
}

/** What a save did to an owner's everyday content, which is what its Undo takes back. */
export function ownEditsBetween(before: ShopState, after: ShopState): OwnEdit[] {
  return diff(everydayOf(before), everydayOf(after)).filter(
    (edit): edit is OwnEdit => isTableEdit(edit) || (edit.kind === "definition" && isLettingGo(edit)),
  );
}
