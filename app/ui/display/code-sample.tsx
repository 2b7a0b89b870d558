import { BlockStack, InlineStack } from "@shopify/polaris";
import { useRef, type ReactElement } from "react";
import { CopyButton } from "./copy-button";

export function CodeSample({ language, code }: { language: string; code: string }): ReactElement {
  const sample = useRef<HTMLPreElement>(null);
  return (
    <BlockStack gap="200">
      <pre ref={sample} className="stored-text code-sample" role="group" aria-label={`${language} code`} tabIndex={0}>
        {code}
      </pre>
      <InlineStack>
        <CopyButton source={sample}>{`Copy ${language}`}</CopyButton>
      </InlineStack>
    </BlockStack>
  );
}
