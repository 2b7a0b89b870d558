import { Banner, BlockStack, Checkbox, InlineError, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { matchesSearch } from "~/model/base/compare-text";
import type { FieldErrors } from "~/model/base/errors";
import type { RowMatch } from "~/model/content/definitions/schema";
import type { Offer } from "~/model/content/references/product-offer";
import { PicturedLabel } from "~/ui/display/row-picture";
import { SearchField } from "~/ui/lists/search-field";
import { SearchableSelect } from "~/ui/lists/searchable-select";
import { MatchChoice } from "./match-choice";

/** More than this many don't fit without scrolling. */
const SEARCHED_FROM = 7;

/** Null rows are all of them. */
export interface Chosen {
  name: string;
  rows: string[] | null;
  /** In a rule, in place of `rows`. */
  rowMatch?: RowMatch;
}

interface Props {
  isRemoving?: boolean;
  isRule: boolean;
  offers: Offer[];
  chosen: Chosen;
  errors: FieldErrors;
  onChange: (chosen: Chosen) => void;
}

function RowChoice({ offer, chosen: { name, rows }, isRemoving, onChange }: Props & { offer: Offer }): ReactElement {
  const [search, setSearch] = useState("");
  // What the dialog started with comes first, so that it is in view.
  const [listed] = useState(() =>
    offer.rows.length < SEARCHED_FROM
      ? offer.rows
      : offer.rows.toSorted((a, b) => Number(rows?.includes(b.key) ?? 0) - Number(rows?.includes(a.key) ?? 0)),
  );
  const keys = new Set(rows ?? offer.rows.map(({ key }) => key));
  const found = listed.filter(({ title }) => matchesSearch(title, search));
  const isLong = listed.length >= SEARCHED_FROM;
  return (
    <>
      <Checkbox
        label={isRemoving ? "All rows" : "All rows, also those that you add later"}
        helpText={
          isRemoving &&
          rows !== null &&
          "Where “All rows” was added, only the ticked rows go. Rows that you add later still show there."
        }
        checked={rows === null}
        onChange={(isAll) => {
          onChange({ name, rows: isAll ? null : [] });
        }}
      />
      {isLong && <SearchField label={`Search ${listed.length} rows`} value={search} onChange={setSearch} />}
      <div className="row-choices" data-long={isLong || undefined}>
        {found.map(({ key, title, picture }) => (
          <Checkbox
            key={key}
            label={<PicturedLabel label={title} picture={picture} />}
            checked={keys.has(key)}
            onChange={(isChecked) => {
              onChange({ name, rows: isChecked ? [...keys, key] : [...keys].filter((other) => other !== key) });
            }}
          />
        ))}
        {found.length === 0 && <p className="item-note">No row matches “{search}”.</p>}
      </div>
      {isLong && (
        <Text as="p" tone="subdued">
          {keys.size} of {listed.length} rows selected
        </Text>
      )}
    </>
  );
}

export function ContentChoice(props: Props): ReactElement {
  const { offers, chosen, errors, onChange } = props;
  const offer = offers.find(({ name }) => name === chosen.name);
  return (
    <BlockStack gap="200">
      {offers.length > 1 && (
        <SearchableSelect
          label="Content"
          placeholder="Choose or search"
          options={offers.map(({ name, label, isPrivate, rows }) => ({
            value: name,
            label: isPrivate ? `${label} (private)` : label,
            keywords: rows.map(({ title }) => title).join(" "),
          }))}
          value={chosen.name}
          error={errors.name}
          onChange={(name) => {
            onChange({ name, rows: [] });
          }}
        />
      )}
      {offer?.isPrivate && !props.isRemoving && (
        <Banner tone="warning">
          {offer.label} is private, so shoppers won't see it. You can change that in its settings.
        </Banner>
      )}
      {offer && props.isRule && offer.columns.length > 0 && (
        <MatchChoice
          columns={offer.columns}
          match={chosen.rowMatch}
          onChange={(rowMatch) => {
            onChange({ ...chosen, rowMatch });
          }}
        />
      )}
      {offer && offer.rows.length > 0 && !(props.isRule && chosen.rowMatch) && (
        <RowChoice key={offer.name} {...props} offer={offer} />
      )}
      {errors.rows && <InlineError fieldID="rows" message={errors.rows} />}
    </BlockStack>
  );
}
