import { Icon } from "@shopify/polaris";
import { ChevronDownIcon, ChevronRightIcon } from "@shopify/polaris-icons";
import type { ReactElement } from "react";

interface Props {
  label: string;
  isOpen: boolean;
  onToggle: () => void;
}

export function Disclosure({ label, isOpen, onToggle }: Props): ReactElement {
  return (
    <button type="button" className="disclosure" aria-expanded={isOpen} onClick={onToggle}>
      <Icon source={isOpen ? ChevronDownIcon : ChevronRightIcon} tone="subdued" />
      <span className="one-line">{label}</span>
    </button>
  );
}
