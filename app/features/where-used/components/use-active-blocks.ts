import { useAppBridge } from "@shopify/app-bridge-react";
import { useEffect, useState } from "react";

export interface ActiveBlock {
  handle?: string;
  status?: string;
  /** A target is such as `template--collection/main/…`. */
  activations?: { target: string }[];
}

/** This app's blocks that the published theme has. Nothing until the admin has answered. */
export function useActiveBlocks(): ActiveBlock[] | undefined {
  const shopify = useAppBridge();
  const [blocks, setBlocks] = useState<ActiveBlock[]>();
  useEffect(() => {
    const check = async (): Promise<void> => {
      const extensions = await shopify.app.extensions().catch(() => []);
      const all = extensions.flatMap(({ activations }) => activations as ActiveBlock[]);
      setBlocks(all.filter(({ status }) => status === "active"));
    };
    void check();
  }, [shopify]);
  return blocks;
}
