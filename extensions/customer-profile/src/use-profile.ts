import { useEffect, useState } from "preact/hooks";
import { loadProfile, saveProfile, valueOf, type Profile } from "./profile";
import { faultIn, tidy, type Values } from "./values";
import { describeFault, say } from "./words";

export type Notice = "loadFailed" | "saveFailed" | "conflict" | "saved";

interface State {
  /** Undefined until it has loaded. */
  profile?: Profile | null;
  /** What the customer has typed and not saved. */
  drafts: Values;
  errors: Values;
  notice?: Notice;
  isBusy: boolean;
}

export interface ProfileEditor extends State {
  load: () => void;
  edit: (key: string, value: string) => void;
  save: () => void;
}

const BLANK: State = { drafts: {}, errors: {}, isBusy: false };

function without(values: Values, keys: string[]): Values {
  return Object.fromEntries(Object.entries(values).filter(([key]) => !keys.includes(key)));
}

async function loaded(): Promise<State> {
  return loadProfile().then(
    (profile) => ({ ...BLANK, profile }),
    () => ({ ...BLANK, notice: "loadFailed" }),
  );
}

/** What was typed stays after any failure, apart from the values that someone else has changed. */
async function saved(profile: Profile, drafts: Values): Promise<State> {
  const [changes, errors]: [Values, Values] = [{}, {}];
  for (const field of profile.fields.filter(({ isEditable }) => isEditable)) {
    const [stored, draft] = [valueOf(profile, field.key), drafts[field.key]];
    const value = draft === undefined ? stored : tidy(field, draft);
    if (value !== stored) changes[field.key] = value;
    // An older value that breaks a newer rule doesn't hold up the other fields.
    const fault = (value !== stored || value === "") && faultIn(field, value);
    if (fault) errors[field.key] = describeFault(field, fault);
  }
  const unsaved = { ...BLANK, profile, drafts };
  if (Object.keys(errors).length > 0) return { ...unsaved, errors };

  const saving = await saveProfile(profile, changes).catch(() => undefined);
  if (!saving) return { ...unsaved, notice: "saveFailed" };
  if (saving.status === "saved") return { ...BLANK, profile: saving.profile, notice: "saved" };
  if (saving.status === "refused")
    return { ...unsaved, errors: saving.errors, notice: "" in saving.errors ? "saveFailed" : undefined };
  return {
    ...BLANK,
    profile: saving.profile,
    drafts: without(changes, saving.keys),
    errors: Object.fromEntries(saving.keys.map((key) => [key, say("errors.changed")])),
    notice: "conflict",
  };
}

export function useProfile(): ProfileEditor {
  const [state, setState] = useState<State>({ ...BLANK, isBusy: true });
  const run = (work: () => Promise<State>): void => {
    if (state.isBusy) return;
    setState((current) => ({ ...current, notice: undefined, isBusy: true }));
    void work().then(setState);
  };
  useEffect(() => void loaded().then(setState), []);
  return {
    ...state,
    load() {
      run(loaded);
    },
    edit(key, value) {
      setState((current) => ({
        ...current,
        drafts: { ...current.drafts, [key]: value },
        errors: without(current.errors, [key]),
        notice: undefined,
      }));
    },
    save() {
      const { profile, drafts } = state;
      if (profile) run(() => saved(profile, drafts));
    },
  };
}
