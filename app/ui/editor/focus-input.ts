const RETRY_MS = 50;
const MAX_TRIES = 60;
const INPUT = ":is(input:not([type=file]), textarea, select, [contenteditable=true])";
// A toolbar and a list's search come before what is to be edited.
const TO_EDIT = `${INPUT}:not(:disabled, .rich-text-toolbar *, .card-header *)`;

/** Gives the focus to the first input in an element. Some are loaded after the page, so it waits for one. Gives a way to stop. */
export function focusInputIn(find: () => Element | null): () => void {
  const attempt = (tries: number): void => {
    // The merchant got to an input first, and the rest of their typing belongs there.
    if (document.activeElement?.matches(INPUT)) return;
    const input = find()?.querySelector<HTMLElement>(TO_EDIT);
    if (input) input.focus();
    else if (tries < MAX_TRIES) timer = setTimeout(attempt, RETRY_MS, tries + 1);
  };
  // A page that has just loaded is scrolled to its top first.
  let timer = setTimeout(attempt, 0, 0);
  return () => {
    clearTimeout(timer);
  };
}
