import { useAnswer } from "~/ui/actions/use-answer";
import type { readShowing, Showing } from "../showing.server";
import { useActiveBlocks } from "./use-active-blocks";

/** How far content is on its way to the storefront. Nothing until that is known. It is read again when `version` changes. */
export function useShowing(
  name?: string,
  version?: unknown,
): (Showing & Record<"hasBlock" | "hasCollectionBlock", boolean>) | undefined {
  const showing = useAnswer<typeof readShowing>("read-showing", { name, version });
  const blocks = useActiveBlocks();
  const block = blocks?.find(({ handle }) => handle === "references");
  const hasCollectionBlock =
    block?.activations?.some(({ target }) => target.startsWith("template--collection")) ?? false;
  return showing && blocks && { ...showing, hasBlock: block !== undefined, hasCollectionBlock };
}
