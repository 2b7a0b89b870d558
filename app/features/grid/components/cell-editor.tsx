import { useLayoutEffect, useRef, type KeyboardEvent, type ReactElement } from "react";
import { own } from "~/model/base/json";

export type Direction = [rows: number, columns: number];

interface Props {
  label: string;
  initial: string;
  /** Typing started it, so the arrow keys move on, as in a spreadsheet. */
  isTypedOver: boolean;
  onInput: () => void;
  /** Given no text after a cancel, and no direction where the focus has gone elsewhere. */
  onEnd: (text: string | undefined, direction?: Direction, isForAll?: boolean) => void;
}

export const ARROWS: Record<string, Direction> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** React doesn't hold its text, so a keystroke renders nothing. */
export function CellEditor({ label, initial, isTypedOver, onInput, onEnd }: Props): ReactElement {
  const element = useRef<HTMLTextAreaElement>(null);
  const isEnded = useRef(false);
  useLayoutEffect(() => {
    element.current?.focus({ preventScroll: true });
    element.current?.setSelectionRange(initial.length, initial.length);
  }, [initial]);
  const end: Props["onEnd"] = (...outcome) => {
    if (isEnded.current) return;
    isEnded.current = true;
    onEnd(...outcome);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLTextAreaElement>): void => {
    const { key, shiftKey, altKey, ctrlKey, metaKey, currentTarget: input } = event;
    if (event.nativeEvent.isComposing) return;
    const step = shiftKey ? -1 : 1;
    const direction = own<Direction>({ ...(isTypedOver && ARROWS), Enter: [step, 0], Tab: [0, step] }, key);
    if (key === "Enter" && altKey) input.setRangeText("\n", input.selectionStart, input.selectionEnd, "end");
    else if (key === "Enter" && (ctrlKey || metaKey)) end(input.value, [0, 0], true);
    else if (key === "Escape") end(undefined, [0, 0]);
    else if (direction) end(input.value, direction);
    else return;
    event.preventDefault();
  };
  return (
    <textarea
      ref={element}
      className="sheet-editor"
      aria-label={label}
      dir="auto"
      rows={1}
      defaultValue={initial}
      onInput={onInput}
      onKeyDown={onKeyDown}
      onBlur={({ target }) => {
        end(isTypedOver && target.value === "" ? undefined : target.value);
      }}
    />
  );
}
