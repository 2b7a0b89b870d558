import { DeleteIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement, type ReactNode } from "react";
import { ConfirmDialog } from "~/components/confirm-dialog";
import { Disclosure } from "~/components/disclosure";
import { IconButton } from "~/components/icon-button";
import { SortableItem } from "~/components/sortable-list";
import { findFieldType } from "~/field-types";
import { idOf, type DraftField } from "./definition-draft";

interface Props {
  field: DraftField;
  number: number;
  hasErrors: boolean;
  disabled: boolean;
  onRemove: () => void;
  children: ReactNode;
}

export function SectionFieldItem({ field, number, hasErrors, disabled, onRemove, children }: Props): ReactElement {
  const [isOpen, setOpen] = useState(field.draftId !== undefined);
  const [isAsking, setAsking] = useState(false);
  if (hasErrors && !isOpen) setOpen(true);
  const label = field.label || `Field ${number}`;
  const ask = (): void => {
    setAsking(true);
  };
  return (
    <SortableItem id={idOf(field)} label={label} isFixed={disabled}>
      <div role="group" aria-label={`Field ${number}`}>
        <div className="item-heading">
          <Disclosure
            label={`${label} · ${findFieldType(field.type)?.label ?? field.type}`}
            isOpen={isOpen}
            onToggle={() => {
              setOpen(!isOpen);
            }}
          />
          {!disabled && (
            <IconButton
              icon={DeleteIcon}
              label={`Remove ${label}`}
              onClick={field.draftId === undefined ? ask : onRemove}
            />
          )}
        </div>
        {isOpen && <div className="item-details">{children}</div>}
      </div>
      {isAsking && (
        <ConfirmDialog
          title={`Remove ${label}?`}
          message="When you save, any values of this field are deleted too. That can't be undone."
          confirmLabel="Remove"
          onConfirm={onRemove}
          onClose={() => {
            setAsking(false);
          }}
        />
      )}
    </SortableItem>
  );
}
