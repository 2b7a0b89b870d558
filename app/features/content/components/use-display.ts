import { useState } from "react";
import { LAYOUTS, type Layout } from "~/model/content/public/layout";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import type { Outcome } from "~/model/base/errors";
import { callAction } from "~/ui/actions/call-action";
import type { setLayout } from "../quick-changes.server";

/** A null layout is guessed. */
export interface Display {
  layout: Layout | null;
  dialog: boolean;
}

export interface DisplayDraft {
  value: Display;
  isDirty: boolean;
  change: (value: Display) => void;
  save: () => Promise<Outcome<null>>;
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
    async save() {
      const outcome = await callAction<typeof setLayout>("set-layout", { name: global.name, ...value });
      if (outcome.status === "saved") setSaved(value);
      return outcome;
    },
    discard() {
      change(saved);
    },
  };
}
