import { SaveBar } from "@shopify/app-bridge-react";
import { useEffect, type ReactElement } from "react";
import type { EditorOf } from "./use-editor";

/** The admin's save bar, and Ctrl+S. */
export function DraftSaveBar({
  isDirty,
  isSaving,
  save,
  discard,
}: Pick<EditorOf<unknown>, "isDirty" | "isSaving" | "save" | "discard">): ReactElement {
  useEffect(() => {
    const saveByKey = (event: KeyboardEvent): void => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      if (isDirty && !document.querySelector("[role=dialog]")) save();
    };
    addEventListener("keydown", saveByKey);
    return () => {
      removeEventListener("keydown", saveByKey);
    };
  }, [isDirty, save]);
  return (
    <SaveBar id="save-bar" open={isDirty}>
      <button variant="primary" loading={isSaving ? "" : undefined} onClick={save}>
        Save
      </button>
      <button disabled={isSaving} onClick={discard}>
        Discard
      </button>
    </SaveBar>
  );
}
