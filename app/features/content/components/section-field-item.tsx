import { DeleteIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement, type ReactNode } from "react";
import { UsedBy } from "~/features/where-used/components/used-by";
import { findFieldType } from "~/model/field-types";
import { Disclosure } from "~/ui/page/disclosure";
import { IconButton } from "~/ui/buttons/icon-button";
import { SortableItem } from "~/ui/lists/sortable-list";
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
  if (hasErrors && !isOpen) setOpen(true);
  const label = field.label || `Field ${number}`;
  return (
    <SortableItem id={idOf(field)} label={label} isFixed={disabled}>
      <div role="group" aria-label={`Field ${number}`}>
        <div className="item-heading">
          <Disclosure
            label={`${label} · ${findFieldType(field.type)?.label ?? field.type}${field.private ? " · Private" : ""}`}
            isOpen={isOpen}
            onToggle={() => {
              setOpen(!isOpen);
            }}
          />
          {field.draftId === undefined && <UsedBy isQuiet name={field.name} />}
          {!disabled && <IconButton icon={DeleteIcon} label={`Remove ${label}`} onClick={onRemove} />}
        </div>
        {isOpen && <div className="item-details">{children}</div>}
      </div>
    </SortableItem>
  );
}
