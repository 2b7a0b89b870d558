import { Banner, BlockStack } from "@shopify/polaris";
import type { ReactElement } from "react";

/** A value spelled out for comparison. Lines with the same id are the same thing in two versions. */
export interface Line {
  id: string;
  label: string;
  text: string;
}

interface Props {
  mine: Line[];
  theirs: Line[];
  onKeepMine: () => void;
  onUseTheirs: () => void;
}

const MAX_DIFFERENCES = 50;

export function ConflictBanner({ mine, theirs, onKeepMine, onUseTheirs }: Props): ReactElement {
  const [myTexts, theirTexts] = [mine, theirs].map((lines) => new Map(lines.map(({ id, text }) => [id, text])));
  const differences = [...new Map([...theirs, ...mine].map(({ id, label }) => [id, label]))]
    .map(([id, label]) => ({ id, label, myText: myTexts?.get(id) ?? "", theirText: theirTexts?.get(id) ?? "" }))
    .filter(({ myText, theirText }) => myText !== theirText);
  return (
    <Banner
      tone="warning"
      title="This was changed somewhere else while you were editing"
      action={{ content: "Keep my changes", onAction: onKeepMine }}
      secondaryAction={{ content: "Discard my changes", onAction: onUseTheirs }}
    >
      <BlockStack gap="300">
        <p>Nothing was saved. Keep your changes to apply them on top of the saved version, then save again.</p>
        <table className="plain-table">
          <thead>
            <tr>
              <th scope="col">What differs</th>
              <th scope="col">Your version</th>
              <th scope="col">Saved version</th>
            </tr>
          </thead>
          <tbody>
            {differences.slice(0, MAX_DIFFERENCES).map(({ id, label, myText, theirText }) => (
              <tr key={id}>
                <th scope="row">{label}</th>
                <td>{myText || "—"}</td>
                <td>{theirText || "—"}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {differences.length > MAX_DIFFERENCES && <p>And {differences.length - MAX_DIFFERENCES} more.</p>}
      </BlockStack>
    </Banner>
  );
}
