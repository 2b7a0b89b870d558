import { InlineGrid, InlineStack, Select, Tag, Text } from "@shopify/polaris";
import { useMemo, type ReactElement } from "react";
import { Invalid } from "../contracts/contract";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { InputGroup } from "../shared/input-group";
import { countryName, countryOptions } from "./names";
import { countriesOf, MODE_LABELS, modeAndCodes, MODES, readShape } from "./type";

const EVERYWHERE = "everywhere";
const MODE_OPTIONS = [
  { value: EVERYWHERE, label: "Everywhere" },
  ...MODES.map((value) => ({ value, label: MODE_LABELS[value] })),
];

export default function CountriesInput(props: InputProps): ReactElement {
  const { disabled, onChange } = props;
  const { SearchableSelect } = useInputServices();
  const value = readShape(props.value);
  const [mode, codes = []] = value === null || value instanceof Invalid ? [] : modeAndCodes(value);
  const options = useMemo(countryOptions, []);
  return (
    <InputGroup {...props}>
      <InlineGrid gap="200" columns={{ xs: 1, sm: 2 }}>
        <Select
          label="Where it shows"
          labelHidden
          options={MODE_OPTIONS}
          value={mode ?? EVERYWHERE}
          disabled={disabled}
          onChange={(chosen) => {
            const next = MODES.find((known) => known === chosen);
            onChange(next ? countriesOf(next, codes) : null);
          }}
        />
        {mode && (
          <SearchableSelect
            label="Add a country"
            labelHidden
            placeholder="Add a country"
            options={options.filter((option) => !codes.includes(option.value))}
            value=""
            disabled={disabled}
            onChange={(code) => {
              onChange(countriesOf(mode, [...codes, code]));
            }}
          />
        )}
      </InlineGrid>
      {mode && (
        <InlineStack gap="100">
          {codes.length === 0 && (
            <Text as="p" tone="subdued">
              It shows everywhere until you add a country.
            </Text>
          )}
          {codes.map((code) => (
            <Tag
              key={code}
              disabled={disabled}
              onRemove={() => {
                onChange(
                  countriesOf(
                    mode,
                    codes.filter((other) => other !== code),
                  ),
                );
              }}
            >
              {countryName(code)}
            </Tag>
          ))}
        </InlineStack>
      )}
    </InputGroup>
  );
}
