import { useSearchParams } from "@remix-run/react";
import { useEffect } from "react";

const RETRY_MS = 50;
const MAX_TRIES = 60;
// A toolbar and a list's search come before what is to be edited.
const INPUT =
  ":is(input:not([type=file]), textarea, select, [contenteditable=true]):not(:disabled, .rich-text-toolbar *, .card-header *)";

/** Gives the focus to the first input in an element. Some are loaded after the page, so it waits for one. Gives a way to stop. */
export function focusInputIn(find: () => Element | null): () => void {
  let tries = 0;
  const timer = setInterval(() => {
    const input = find()?.querySelector<HTMLElement>(INPUT);
    input?.focus({ preventScroll: true });
    if (input ?? (tries += 1) > MAX_TRIES) clearInterval(timer);
  }, RETRY_MS);
  return () => {
    clearInterval(timer);
  };
}

/** A link such as `?cell=faq_answer/k3f9x2ab` marks the element with that `data-cell`, and gives its input the focus. */
export function useLinkedCell(): void {
  const cell = useSearchParams()[0].get("cell");
  useEffect(() => {
    if (cell === null) return undefined;
    return focusInputIn(() => {
      const element = document.querySelector(`[data-cell="${CSS.escape(cell)}"]`);
      if (element && !element.hasAttribute("data-linked")) element.scrollIntoView({ block: "center" });
      element?.setAttribute("data-linked", "");
      return element;
    });
  }, [cell]);
}
