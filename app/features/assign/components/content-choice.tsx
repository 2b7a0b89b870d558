import { BlockStack, Checkbox, InlineError, Select } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { Offer } from "~/model/content/references/product-offer";
import { PicturedLabel } from "~/ui/display/row-picture";

/** Null rows are all of them. */
export interface Chosen {
  name: string;
  rows: string[] | null;
}

export function firstChoice(offer: Offer | undefined, isRemoving = false): Chosen {
  return {
    name: offer?.name ?? "",
    rows: offer?.isPickedByRow && !isRemoving ? offer.rows.map(({ key }) => key) : null,
  };
}

interface Props {
  isRemoving?: boolean;
  offers: Offer[];
  chosen: Chosen;
  error: string | undefined;
  onChange: (chosen: Chosen) => void;
}

export function ContentChoice({ offers, chosen: { name, rows }, isRemoving, error, onChange }: Props): ReactElement {
  const offered = offers.find((offer) => offer.name === name)?.rows ?? [];
  const keys = rows ?? offered.map(({ key }) => key);
  return (
    <BlockStack gap="200">
      {offers.length > 1 && (
        <Select
          label="Content"
          options={offers.map((offer) => ({ value: offer.name, label: offer.label }))}
          value={name}
          onChange={(next) => {
            onChange(
              firstChoice(
                offers.find((offer) => offer.name === next),
                isRemoving,
              ),
            );
          }}
        />
      )}
      {offered.length > 0 && (
        <Checkbox
          label={isRemoving ? "All rows" : "All rows, also those that you add later"}
          helpText={
            isRemoving && rows !== null && "A product that has all rows keeps all but these, and still gets new ones."
          }
          checked={rows === null}
          onChange={(isAll) => {
            onChange({ name, rows: isAll ? null : [] });
          }}
        />
      )}
      <div className="row-choices">
        {offered.map(({ key, title, picture }) => (
          <Checkbox
            key={key}
            label={<PicturedLabel label={title} picture={picture} />}
            checked={keys.includes(key)}
            onChange={(isChecked) => {
              onChange({ name, rows: isChecked ? [...keys, key] : keys.filter((other) => other !== key) });
            }}
          />
        ))}
      </div>
      {error && <InlineError fieldID="rows" message={error} />}
    </BlockStack>
  );
}
