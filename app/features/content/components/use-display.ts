import { useState } from "react";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { LAYOUTS, type Layout } from "~/model/content/public/layout";

/** A null layout is guessed. */
export interface Display {
  layout: Layout | null;
  dialog: boolean;
}

export interface DisplayDraft {
  value: Display;
  isDirty: boolean;
  change: (value: Display) => void;
  /** Only what was changed here. */
  edits: Partial<Display>;
  markSaved: () => void;
  discard: () => void;
}

export function useDisplay(global: GlobalDefinition): DisplayDraft {
  const [saved, setSaved] = useState<Display>({
    layout: LAYOUTS.find((known) => known === global.layout) ?? null,
    dialog: global.dialog ?? false,
  });
  const [value, change] = useState(saved);
  return {
    value,
    change,
    isDirty: value.layout !== saved.layout || value.dialog !== saved.dialog,
    edits: {
      ...(value.layout !== saved.layout && { layout: value.layout }),
      ...(value.dialog !== saved.dialog && { dialog: value.dialog }),
    },
    markSaved() {
      setSaved(value);
    },
    discard() {
      change(saved);
    },
  };
}
