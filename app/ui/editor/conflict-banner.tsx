import { Banner, BlockStack } from "@shopify/polaris";
import type { ReactElement } from "react";
import { differencesBetween, type Line } from "~/model/base/differences";
import { ComparisonTable } from "../display/comparison-table";

interface Props {
  mine: Line[];
  theirs: Line[];
  onKeepMine: () => void;
  onUseTheirs: () => void;
}

const MAX_DIFFERENCES = 50;

export function ConflictBanner({ mine, theirs, onKeepMine, onUseTheirs }: Props): ReactElement {
  const differences = differencesBetween(mine, theirs);
  return (
    <Banner
      tone="warning"
      title="This was changed somewhere else while you were editing"
      action={{ content: "Keep my changes", onAction: onKeepMine }}
      secondaryAction={{ content: "Discard my changes", onAction: onUseTheirs }}
    >
      <BlockStack gap="300">
        <p>Nothing was saved. Keep your changes to apply them on top of the saved version, then save again.</p>
        <ComparisonTable
          headings={["What differs", "Your version", "Saved version"]}
          rows={differences.slice(0, MAX_DIFFERENCES)}
          more={differences.length - MAX_DIFFERENCES}
        />
      </BlockStack>
    </Banner>
  );
}
