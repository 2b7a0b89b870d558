import { useNavigate } from "@remix-run/react";
import { dequal } from "dequal";
import { useCallback, useRef, useState } from "react";
import type { FieldErrors, Outcome } from "~/model/base/errors";
import type { Sides } from "~/model/base/merge";
import { useOutcomeToast } from "../actions/use-outcome-toast";
import { useLeaveGuard } from "./use-leave-guard";

interface Stored {
  value: unknown;
  /** Null for something that doesn't exist yet. */
  version: string | null;
}

interface Options<Saved extends Stored> {
  initial: Saved;
  /** When the page's data is loaded again, a draft without edits takes it over. */
  followsPage?: boolean;
  save: (value: Saved["value"], version: Saved["version"], saved: Saved) => Promise<Outcome<Saved>>;
  merge: (sides: Sides<Saved["value"]>, saved: Saved) => Saved["value"];
  /** Something beside the draft that `save` saves with it, and that is discarded with it. */
  companion?: { isDirty: boolean; discard: () => void };
  /** Where to go once it is saved, if anywhere. */
  nextPage?: (saved: Saved) => string | undefined;
}

export interface Editor<Saved extends Stored = Stored> {
  saved: Saved;
  draft: Saved["value"];
  errors: FieldErrors;
  conflict: Saved | undefined;
  isDirty: boolean;
  /** The same without the companion. */
  isEdited: boolean;
  isSaving: boolean;
  /** `mended` are the error paths that this edit may have put right. */
  edit: (change: (draft: Saved["value"]) => Saved["value"], ...mended: string[]) => void;
  save: () => void;
  /** Whether everything is saved afterwards. */
  saveIfDirty: () => Promise<boolean>;
  discard: () => void;
  keepMine: () => void;
  /** For a save that was made some other way. */
  showFailure: (outcome: Outcome<Saved>) => void;
  /** Navigates without asking about unsaved changes. */
  leave: (to: string) => void;
}

export type EditorOf<Value> = Omit<Editor<{ value: Value; version: string | null }>, "showFailure">;

function withoutPaths(errors: FieldErrors, paths: string[]): FieldErrors {
  const kept = Object.entries(errors).filter(([path]) => !paths.some((mended) => `${path}.`.startsWith(`${mended}.`)));
  return kept.length === Object.keys(errors).length ? errors : Object.fromEntries(kept);
}

/** Owns a form's draft. Nothing but the merchant's own choice ever replaces what they have typed. */
export function useEditor<Saved extends Stored>(options: Options<Saved>): Editor<Saved> {
  const showOutcome = useOutcomeToast();
  const navigate = useNavigate();
  const [saved, setSaved] = useState(options.initial);
  const [draft, setDraft] = useState<Saved["value"]>(options.initial.value);
  const [errors, setErrors] = useState<FieldErrors>({});
  const [conflict, setConflict] = useState<Saved>();
  const [isSaving, setSaving] = useState(false);
  const { companion } = options;
  const isEdited = !dequal(draft, saved.value);
  const isDirty = isEdited || companion?.isDirty === true;
  const isLeaving = useRef(false);
  useLeaveGuard(() => isDirty && !isLeaving.current);

  const leave = (to: string): void => {
    isLeaving.current = true;
    navigate(to, { replace: true });
  };
  const rebase = (next: Saved, base: Saved["value"] | undefined): void => {
    setDraft((mine: Saved["value"]) =>
      base === undefined || mine === base ? next.value : options.merge({ base, mine, theirs: next.value }, next),
    );
    setSaved(next);
    setConflict(undefined);
    setErrors({});
  };
  const [loaded, setLoaded] = useState(options.initial);
  if (options.followsPage && loaded !== options.initial) {
    setLoaded(options.initial);
    if (!isDirty && !isSaving) rebase(options.initial, undefined);
  }
  const showFailure = (outcome: Outcome<Saved>): void => {
    setConflict(outcome.status === "conflict" ? outcome.current : undefined);
    setErrors(
      outcome.status === "invalid" ? outcome.errors : outcome.status === "failed" ? { "": outcome.message } : {},
    );
    showOutcome(outcome, "Not saved");
    window.scrollTo({ top: 0 });
  };

  const save = async (): Promise<boolean> => {
    setSaving(true);
    const outcome = await options.save(draft, saved.version, saved);
    setSaving(false);
    if (outcome.status === "withdrawn") return false;
    if (outcome.status !== "saved") {
      showFailure(outcome);
      return false;
    }
    showOutcome(outcome, "Saved");
    // What was typed while the save was under way stays, as a new unsaved change.
    rebase(outcome.result, draft);
    const nextPage = options.nextPage?.(outcome.result);
    if (nextPage) leave(nextPage);
    return true;
  };
  const edit = useCallback<Editor<Saved>["edit"]>((change, ...mended) => {
    setDraft(change);
    setErrors((current) => withoutPaths(current, mended));
  }, []);

  return {
    saved,
    draft,
    errors,
    conflict,
    isDirty,
    isEdited,
    showFailure,
    isSaving,
    edit,
    leave,
    save: () => {
      if (!isSaving) void save();
    },
    saveIfDirty: async () => !isDirty || (!isSaving && (await save())),
    discard: () => {
      companion?.discard();
      rebase(conflict ?? saved, undefined);
    },
    keepMine: () => {
      if (conflict) rebase(conflict, saved.value);
    },
  };
}
