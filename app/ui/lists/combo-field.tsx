import { Icon, Popover, TextField, type IconSource, type TextFieldProps } from "@shopify/polaris";
import { CheckIcon } from "@shopify/polaris-icons";
import { useId, useRef, useState, type KeyboardEvent, type ReactElement, type ReactNode } from "react";

export interface ComboOption {
  value: string;
  label: string;
  icon?: IconSource;
  /** The heading that it stands under. */
  group?: string;
}

type FieldProps = Pick<
  TextFieldProps,
  | "labelHidden"
  | "placeholder"
  | "helpText"
  | "error"
  | "disabled"
  | "prefix"
  | "suffix"
  | "selectTextOnFocus"
  | "verticalContent"
>;

interface Props extends FieldProps {
  label: string;
  text: string;
  options: ComboOption[];
  /** The value of the option that is ticked. */
  selected?: string;
  /** Below the options. */
  note?: ReactNode;
  /** Typing this ends an entry, and closes the list. */
  separator?: string;
  onType: (text: string) => void;
  onSelect: (value: string) => void;
  onOpen?: () => void;
  onClose?: () => void;
}

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

function keepInView(element: HTMLElement | null): void {
  // Until it is placed, the list is outside the page.
  requestAnimationFrame(() => element?.scrollIntoView({ block: "nearest" }));
}

/**
 * A text field with a list of options under it. Polaris's own doesn't open again on a click while it has the focus,
 * and its Escape also closes the dialog that it is in.
 */
export function ComboField({
  text,
  options,
  selected,
  note,
  separator,
  onType,
  onSelect,
  onOpen,
  onClose,
  ...field
}: Props): ReactElement {
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  const [moved, setMoved] = useState<number>();
  const isEscaping = useRef(false);
  const groups = [...Map.groupBy(options, ({ group }) => group)];
  const listed = groups.flatMap(([, own]) => own);
  // Enter takes an option only once the merchant has typed or moved to one.
  const active = listed[moved ?? listed.findIndex(({ value }) => value === selected)];
  const isShown = isOpen && (listed.length > 0 || Boolean(note));
  const idOf = (option: ComboOption): string => `${id}-${listed.indexOf(option)}`;

  const open = (): void => {
    if (field.disabled) return;
    setOpen(true);
    if (!isOpen) onOpen?.();
  };
  const close = (): void => {
    setOpen(false);
    setMoved(undefined);
    onClose?.();
  };
  const choose = ({ value }: ComboOption): void => {
    onSelect(value);
    close();
  };
  const onKey = (event: KeyboardEvent): void => {
    const { key, type, nativeEvent } = event;
    if (key === "Escape") {
      if (type === "keydown") isEscaping.current = isOpen;
      if (isEscaping.current) nativeEvent.stopImmediatePropagation();
      close();
    }
    const step = STEPS[key];
    if (type !== "keydown" || nativeEvent.isComposing || !(step ?? (key === "Enter" && isShown))) return;
    event.preventDefault();
    if (!isShown) open();
    else if (step) setMoved(active ? (listed.indexOf(active) + step + listed.length) % listed.length : 0);
    else if (active) choose(active);
    else close();
  };

  const item = (option: ComboOption): ReactElement => (
    <div
      key={option.value}
      ref={option === active ? keepInView : undefined}
      id={idOf(option)}
      role="option"
      aria-selected={option === active}
      className="combo-option"
      onClick={() => {
        choose(option);
      }}
    >
      {option.icon && <Icon source={option.icon} />}
      <span className="item-body">{option.label}</span>
      {option.value === selected && <Icon source={CheckIcon} />}
    </div>
  );
  const input = (
    <div role="presentation" onKeyDown={onKey} onKeyUp={onKey} onClick={open}>
      <TextField
        {...field}
        autoComplete="off"
        role="combobox"
        ariaAutocomplete="list"
        ariaExpanded={isShown}
        ariaControls={isShown ? id : undefined}
        ariaActiveDescendant={isShown && active ? idOf(active) : undefined}
        value={text}
        onBlur={close}
        onChange={(next) => {
          if (separator && next.trimEnd().endsWith(separator)) close();
          else if (isOpen || !separator || next.trim()) {
            open();
            setMoved(next.trim() ? 0 : undefined);
          }
          onType(next);
        }}
      />
    </div>
  );
  return (
    <Popover
      active={isShown}
      activator={input}
      autofocusTarget="none"
      preferInputActivator={false}
      preventFocusOnClose
      fullWidth
      onClose={close}
    >
      <div
        role="presentation"
        className="combo-list"
        // The focus stays in the field.
        onMouseDown={(event) => {
          event.preventDefault();
        }}
      >
        <div id={id} role="listbox" aria-label="Options">
          {groups.map(([group, own]) =>
            group === undefined ? (
              own.map(item)
            ) : (
              <div key={group} role="group" aria-label={group}>
                <div className="combo-heading" aria-hidden>
                  {group}
                </div>
                {own.map(item)}
              </div>
            ),
          )}
        </div>
        {note && <p className="combo-heading">{note}</p>}
      </div>
    </Popover>
  );
}
