import { useAnswer } from "~/ui/actions/use-answer";
import type { readShowing, Showing } from "../showing.server";
import { useActiveBlocks } from "./use-active-blocks";

export interface ShowingState extends Showing {
  /** Whether the theme has that block, on that template if one is given. */
  has: (block: string, template?: string) => boolean;
}

/** How far content is on its way to the storefront. Nothing until that is known. It is read again when `version` changes. */
export function useShowing(name?: string, version?: unknown): ShowingState | undefined {
  const showing = useAnswer<typeof readShowing>("read-showing", { name, version });
  const blocks = useActiveBlocks();
  const has = (block: string, template?: string): boolean => {
    const found = blocks?.find(({ handle }) => handle === block);
    const isOnTemplate = ({ target }: { target: string }): boolean =>
      target.split(/[/.]/)[0] === `template--${template ?? ""}`;
    return found !== undefined && (template === undefined || (found.activations ?? []).some(isOnTemplate));
  };
  return showing && blocks && { ...showing, has };
}
