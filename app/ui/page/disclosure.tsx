import { Icon } from "@shopify/polaris";
import { ChevronDownIcon, ChevronRightIcon } from "@shopify/polaris-icons";
import type { ReactElement } from "react";
import { RowPicture } from "../display/row-picture";

interface Props {
  label: string;
  picture?: string;
  isOpen: boolean;
  onToggle: () => void;
}

export function Disclosure({ label, picture, isOpen, onToggle }: Props): ReactElement {
  return (
    <button type="button" className="disclosure" aria-expanded={isOpen} onClick={onToggle}>
      <Icon source={isOpen ? ChevronDownIcon : ChevronRightIcon} tone="subdued" />
      <RowPicture url={picture} />
      <span className="one-line">{label}</span>
    </button>
  );
}
