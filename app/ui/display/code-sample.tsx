import { useAppBridge } from "@shopify/app-bridge-react";
import { BlockStack, Button, InlineStack } from "@shopify/polaris";
import { ClipboardIcon } from "@shopify/polaris-icons";
import { useRef, type ReactElement } from "react";

export function CodeSample({ language, code }: { language: string; code: string }): ReactElement {
  const shopify = useAppBridge();
  const sample = useRef<HTMLPreElement>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(code);
      shopify.toast.show("Copied");
    } catch {
      if (sample.current) getSelection()?.selectAllChildren(sample.current);
      shopify.toast.show("Your browser didn't allow copying. The code is selected: copy it from there.");
    }
  };
  return (
    <BlockStack gap="200">
      <pre ref={sample} className="stored-text code-sample" role="group" aria-label={`${language} code`} tabIndex={0}>
        {code}
      </pre>
      <InlineStack>
        <Button icon={ClipboardIcon} onClick={() => void copy()}>
          {`Copy ${language}`}
        </Button>
      </InlineStack>
    </BlockStack>
  );
}
