import { useAppBridge } from "@shopify/app-bridge-react";
import { Button, type ButtonProps } from "@shopify/polaris";
import { ClipboardIcon } from "@shopify/polaris-icons";
import type { ReactElement, RefObject } from "react";

/** Copies the text of `source`, or selects it where the browser doesn't allow that. */
export function CopyButton({ source, ...button }: ButtonProps & { source: RefObject<HTMLElement> }): ReactElement {
  const shopify = useAppBridge();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(source.current?.textContent ?? "");
      shopify.toast.show("Copied");
    } catch {
      if (source.current) getSelection()?.selectAllChildren(source.current);
      shopify.toast.show("Your browser didn't allow copying. The text is selected: copy it from there.");
    }
  };
  return <Button icon={ClipboardIcon} {...button} onClick={() => void copy()} />;
}
