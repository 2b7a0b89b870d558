import { BlockStack } from "@shopify/polaris";
import { useState, type ReactElement, type ReactNode } from "react";
import { Disclosure } from "./disclosure";

interface Props {
  label?: string;
  hasError?: boolean;
  isOpenAtFirst?: boolean;
  children: ReactNode;
}

/** What most merchants never need. An error inside opens it. */
export function Advanced({ label = "Advanced", hasError, isOpenAtFirst = false, children }: Props): ReactElement {
  const [isOpen, setOpen] = useState(isOpenAtFirst);
  if (hasError && !isOpen) setOpen(true);
  return (
    <BlockStack gap="200">
      <Disclosure
        label={label}
        isOpen={isOpen}
        onToggle={() => {
          setOpen(!isOpen);
        }}
      />
      {isOpen && children}
    </BlockStack>
  );
}
