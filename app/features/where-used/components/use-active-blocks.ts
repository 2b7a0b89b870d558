import { useAppBridge } from "@shopify/app-bridge-react";
import { useEffect, useState } from "react";

/** The handles of this app's blocks that the published theme has. Nothing until the admin has answered. */
export function useActiveBlocks(): string[] | undefined {
  const shopify = useAppBridge();
  const [handles, setHandles] = useState<string[]>();
  useEffect(() => {
    const check = async (): Promise<void> => {
      const extensions = await shopify.app.extensions().catch(() => []);
      const blocks = extensions.flatMap(({ activations }) => activations as { handle?: string; status?: string }[]);
      setHandles(blocks.flatMap(({ handle = "", status }) => (status === "active" ? handle : [])));
    };
    void check();
  }, [shopify]);
  return handles;
}
