import { useState } from "react";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { DISPLAY_FLAGS, knownLayout, type DisplayFlag, type Layout } from "~/model/content/definitions/layout";

/** A null layout is guessed. */
export type DisplayChoices = { layout: Layout | null } & Record<DisplayFlag, boolean>;

export interface DisplayDraft {
  value: DisplayChoices;
  isDirty: boolean;
  change: (value: DisplayChoices) => void;
  /** Only what was changed here. */
  edits: Partial<DisplayChoices>;
  markSaved: () => void;
  discard: () => void;
}

export function choicesIn(global: GlobalDefinition): DisplayChoices {
  const flags = Object.fromEntries(DISPLAY_FLAGS.map((flag) => [flag, global[flag] ?? false]));
  return {
    layout: knownLayout(global.layout) ?? null,
    ...(flags as Record<DisplayFlag, boolean>),
  };
}

export function useDisplay(global: GlobalDefinition): DisplayDraft {
  const [saved, setSaved] = useState(() => choicesIn(global));
  const [value, change] = useState(saved);
  const edits = Object.entries(value).filter(([key, choice]) => choice !== saved[key as keyof DisplayChoices]);
  return {
    value,
    change,
    isDirty: edits.length > 0,
    edits: Object.fromEntries(edits),
    markSaved() {
      setSaved(value);
    },
    discard() {
      change(saved);
    },
  };
}
