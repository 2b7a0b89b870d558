import { useLocation, useNavigate } from "@remix-run/react";
import { BlockStack, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { CONDITION_LABELS } from "~/model/content/definitions/schema";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import type { addMissingRows, RowGaps as Gaps } from "../row-gaps.server";

function Listed({ heading, names, count }: { heading: string; names: string[]; count: number }): ReactElement {
  return (
    <div>
      <Text as="p" tone="caution">
        {heading}
      </Text>
      <ul className="gap-list" aria-label={heading} tabIndex={0}>
        {names.map((name, index) => (
          <li key={index}>{name}</li>
        ))}
        {count > names.length && <li>and {count - names.length} more</li>}
      </ul>
    </div>
  );
}

/** The vendors that lack a row, and the rows that match none. */
export function RowGaps({ rule, gaps, disabled }: { rule: string; gaps: Gaps; disabled: boolean }): ReactElement {
  const [navigate, { pathname }] = [useNavigate(), useLocation()];
  const { by, column, lacking, lackingCount, unmatched, unmatchedCount, repeated, bareCount } = gaps;
  const word = CONDITION_LABELS[by].toLowerCase();
  return (
    <BlockStack gap="200">
      {lackingCount + unmatchedCount + repeated.length === 0 && (
        <p className="item-note">
          Every {word} has a row, and every row has a {word}.
        </p>
      )}
      {unmatchedCount > 0 && (
        <Listed
          heading={`${countOf(unmatchedCount, "row")} ${unmatchedCount === 1 ? "matches" : "match"} no ${word}. Check the spelling under ${column}${lackingCount > 0 ? " before you add rows" : ""}.`}
          names={unmatched}
          count={unmatchedCount}
        />
      )}
      {lackingCount > 0 && (
        <>
          <Listed
            heading={`${countOf(lackingCount, word)} ${lackingCount === 1 ? "has" : "have"} no row`}
            names={lacking}
            count={lackingCount}
          />
          <InlineStack>
            <CommandButton
              disabled={disabled}
              call={() => callAction<typeof addMissingRows>("add-missing-rows", { rule })}
              message={`${countOf(lackingCount, "row")} added`}
              onDone={() => {
                navigate(pathname, { replace: true });
              }}
            >
              {lackingCount === 1 ? "Add a row for it" : "Add a row for each"}
            </CommandButton>
          </InlineStack>
        </>
      )}
      {repeated.length > 0 && (
        <Listed
          heading={`${countOf(repeated.length, word)} ${repeated.length === 1 ? "has" : "have"} several rows, and products show them all`}
          names={repeated}
          count={repeated.length}
        />
      )}
      {bareCount > 0 && (
        <p className="item-note">
          {countOf(bareCount, "row")} {bareCount === 1 ? "has" : "have"} only the {word} filled in. Until you write
          more, that is all that shoppers see.
        </p>
      )}
    </BlockStack>
  );
}
