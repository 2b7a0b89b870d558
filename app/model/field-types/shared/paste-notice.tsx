import { Banner } from "@shopify/polaris";
import type { ReactElement } from "react";

interface Props {
  /** What was pasted into, to start a sentence. */
  holder: string;
  dropped: string[];
  onDismiss: () => void;
}

export function PasteNotice({ holder, dropped, onDismiss }: Props): ReactElement | null {
  return dropped.length === 0 ? null : (
    <Banner tone="warning" onDismiss={onDismiss}>
      {holder} can't hold some of what you pasted. Left out: {dropped.join(", ")}.
    </Banner>
  );
}
