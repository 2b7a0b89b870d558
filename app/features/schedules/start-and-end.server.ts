import { InvalidInput } from "~/model/base/errors";
import type { MetafieldChange } from "~/model/base/metafield";
import { editDescriber } from "~/model/content/describe-edit";
import { leftoverTranslations } from "~/model/content/schedules/scheduled-texts";
import { isOverlap, schedulesOf, type Edit, type Schedule } from "~/model/content/schedules/schedules";
import { withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { Inapplicable, Workspace } from "./workspace.server";

const MAX_PREVIEWED = 5;

/** Gives why an edit can't be made, if `work` finds that it can't. */
function attempt(work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Inapplicable) return error.message;
    throw error;
  }
}

/** `mayBeMade` is for a start that was cut short, in which the edit knows best what it replaced. */
function makeEdit(workspace: Workspace, edit: Edit, mayBeMade = false): Edit {
  const made = mayBeMade && workspace.holds(edit, "to") ? edit : ({ ...edit, from: workspace.read(edit) } as Edit);
  workspace.write(made, "to");
  return made;
}

export interface Started {
  /** Each with what it replaced. */
  edits: Edit[];
  /** Why some couldn't be made. */
  problems: string[];
}

export function makeEdits(workspace: Workspace, given: Edit[], mayBeMade = false): Started {
  const describe = editDescriber(workspace.state);
  const problems = new Set<string>();
  const edits = given.map((edit) => {
    let made = edit;
    const problem = attempt(() => (made = makeEdit(workspace, edit, mayBeMade)));
    if (problem) problems.add(`${describe(edit).label} ${problem}.`);
    return made;
  });
  return { edits, problems: [...problems] };
}

/** Gives why it was left alone, if it was. */
function takeBack(workspace: Workspace, edit: Edit): string | undefined {
  return attempt(() => {
    if (workspace.holds(edit, "to")) workspace.write(edit, "from");
    else if (!workspace.holds(edit, "from")) throw new Inapplicable("was changed meanwhile");
  });
}

export interface Ended {
  /** What was left alone. */
  notes: string[];
  /** The schedules that lay on top, which now have something else to put back. */
  others: Schedule[];
}

/**
 * Takes a live schedule's edits back. Where schedules that started later cover them, those are lifted off first and made
 * again afterwards. So they still show, and the last to end leaves the original.
 */
export function takeEditsBack(workspace: Workspace, { name, edits, startedAt = "" }: Schedule): Ended {
  const later = schedulesOf(workspace.state)
    .filter((other) => other.status === "live" && other.name !== name && (other.startedAt ?? "") > startedAt)
    .sort((a, b) => (a.startedAt ?? "").localeCompare(b.startedAt ?? ""));
  const covering = later.flatMap((other) => other.edits.filter((edit) => edits.some((own) => isOverlap(own, edit))));
  const lifted = new Set<Edit>();
  for (const edit of covering.toReversed())
    attempt(() => {
      if (!workspace.holds(edit, "to")) return;
      workspace.write(edit, "from");
      lifted.add(edit);
    });

  const describe = editDescriber(workspace.state);
  const notes = edits.toReversed().flatMap((edit) => {
    const reason = takeBack(workspace, edit);
    return reason ? `${describe(edit).label} ${reason}, so it isn't put back.` : [];
  });

  const others = later
    .filter((other) => other.edits.some((edit) => lifted.has(edit)))
    .map((other) => ({
      ...other,
      edits: other.edits.flatMap((edit) => {
        if (!lifted.has(edit)) return edit;
        const remade = makeEdits(workspace, [edit]);
        // One that was made in a row of the ended schedule goes with that row.
        return remade.problems.length > 0 ? [] : remade.edits;
      }),
    }));
  return { notes: notes.reverse(), others };
}

/** Takes a live schedule's edits back, and also reports the translations of its texts that remain. */
export function endSchedule(workspace: Workspace, schedule: Schedule): Ended & { groups: MetafieldChange[][] } {
  const { notes, others } = takeEditsBack(workspace, schedule);
  const groups = workspace.changes();
  const after = withChanges(workspace.state, groups.flat());
  return { notes: [...notes, ...leftoverTranslations(after, schedule)], others, groups };
}

/** The first few things that ending a schedule now would leave behind. */
export function previewEnd(state: ShopState, schedule: Schedule): string[] {
  try {
    return schedule.status === "live" ? endSchedule(new Workspace(state), schedule).notes.slice(0, MAX_PREVIEWED) : [];
  } catch (error) {
    // The end itself reports why it fails.
    if (error instanceof InvalidInput) return [];
    throw error;
  }
}

/** The shop without a live schedule's edits, and with them. For any other, as it is and as it would be. */
export function sidesOf(state: ShopState, schedule: Schedule): { without: ShopState; within: ShopState } & Started {
  const lifting = new Workspace(state);
  if (schedule.status === "live") takeEditsBack(lifting, schedule);
  const problems: string[] = [];
  const resultOf = (workspace: Workspace): ShopState => {
    try {
      return workspace.result();
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      problems.push(error.message);
      return workspace.state;
    }
  };
  const without = resultOf(lifting);
  const making = new Workspace(without);
  const started = makeEdits(making, schedule.edits);
  const within = resultOf(making);
  return { without, within, edits: started.edits, problems: [...started.problems, ...problems] };
}
