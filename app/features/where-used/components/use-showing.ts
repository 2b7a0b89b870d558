import { useAppBridge } from "@shopify/app-bridge-react";
import { useEffect, useState } from "react";
import { useAnswer } from "~/ui/actions/use-answer";
import type { readShowing, Showing } from "../showing.server";

/** How far content is on its way to the storefront. Nothing until that is known. It is read again when `version` changes. */
export function useShowing(name?: string, version?: unknown): (Showing & { hasBlock: boolean }) | undefined {
  const shopify = useAppBridge();
  const showing = useAnswer<typeof readShowing>("read-showing", { name, version });
  const [hasBlock, setHasBlock] = useState<boolean>();
  useEffect(() => {
    const check = async (): Promise<void> => {
      const extensions = await shopify.app.extensions().catch(() => []);
      const blocks = extensions.flatMap(({ activations }) => activations as { handle?: string; status?: string }[]);
      setHasBlock(blocks.some(({ handle, status }) => handle === "references" && status === "active"));
    };
    void check();
  }, [shopify]);
  return showing && hasBlock !== undefined ? { ...showing, hasBlock } : undefined;
}
