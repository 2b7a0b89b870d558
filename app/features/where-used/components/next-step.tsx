import { Button } from "@shopify/polaris";
import type { ReactElement } from "react";
import { callAction } from "~/ui/actions/call-action";
import type { finishGuide } from "../showing.server";
import type { ShowingState } from "./use-showing";

interface Props {
  showing: ShowingState;
  isPrimary?: boolean;
  onViewed?: () => void;
}

/** For content that is on products: the block if the theme lacks it, and then the store. */
export function NextStep({ showing, isPrimary, onViewed }: Props): ReactElement | null {
  const variant = isPrimary ? "primary" : undefined;
  if (!showing.has("references", "product"))
    return (
      <Button variant={variant} url={showing.addBlockUrl} target="_top">
        Add the block to your theme
      </Button>
    );
  const finish = (): void => void callAction<typeof finishGuide>("finish-guide", {}).then(onViewed);
  return showing.storeUrl === null ? null : (
    <Button variant={variant} url={showing.storeUrl} target="_blank" onClick={finish}>
      View on store
    </Button>
  );
}
