import { BlockStack, InlineError, Text } from "@shopify/polaris";
import { useId, type ReactElement, type ReactNode } from "react";
import type { InputProps } from "../contracts/input-contract";

type Props = Pick<InputProps, "field" | "label" | "labelHidden" | "helpText" | "error"> & { children: ReactNode };

/** The label, help and error of an input that is made of several controls. */
export function InputGroup({ field, label, labelHidden, helpText, error, children }: Props): ReactElement {
  const id = useId();
  return (
    <div role="group" aria-labelledby={id} aria-describedby={error ? `${id}Error` : undefined}>
      <BlockStack gap="100">
        <Text as="p" visuallyHidden={labelHidden}>
          <span id={id}>{label}</span>
          {field.required && (
            <Text as="span" tone="critical">
              {" "}
              *
            </Text>
          )}
        </Text>
        {children}
        {error && <InlineError fieldID={id} message={error} />}
        {helpText && (
          <Text as="p" tone="subdued">
            {helpText}
          </Text>
        )}
      </BlockStack>
    </div>
  );
}
