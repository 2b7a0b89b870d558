import { BlockStack, ProgressBar, Text } from "@shopify/polaris";
import { memo, useEffect, useId, useState, type ReactElement } from "react";
import { byteLength, byteLimitOf, holdsJson, type Syntax } from "~/model/base/metafield";
import { checkCell, encodeCell, metafieldTypeFor, type Place } from "~/model/content/values/cells";
import { definedTypeOf, type FieldDefinition } from "~/model/content/definitions/schema";
import { cellOf, type Row, type Table } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";

interface Props {
  table: Table;
  rows: Row[];
  syntax: Syntax;
}

const SHOWN_FROM = 0.75;
const TYPING_PAUSE_MS = 200;

// A keystroke changes one row, so the others aren't measured again.
const cellBytes = new WeakMap<Row, Map<FieldDefinition, number>>();

function measureCell(place: Place, row: Row): number {
  const known = cellBytes.get(row) ?? new Map<FieldDefinition, number>();
  cellBytes.set(row, known);
  if (!known.has(place.field)) {
    const value = checkCell(place.field, cellOf(row, place.field));
    const stored = value instanceof Invalid ? cellOf(row, place.field) : encodeCell(place, value);
    known.set(
      place.field,
      byteLength(typeof stored === "string" && !holdsJson(place.metafieldType) ? stored : JSON.stringify(stored)),
    );
  }
  return known.get(place.field) ?? 0;
}

function measure(field: FieldDefinition, { table, rows, syntax }: Props): { bytes: number; limit: number } {
  const place = {
    field,
    syntax,
    metafieldType: definedTypeOf(field) ?? field.storedAs?.type ?? metafieldTypeFor(field, table.repeatable, syntax),
  };
  const punctuation = table.repeatable ? rows.length + 1 : 0;
  return {
    bytes: rows.reduce((sum, row) => sum + measureCell(place, row), punctuation),
    limit: byteLimitOf(place.metafieldType),
  };
}

const Meters = memo(function Meters(props: Props): ReactElement {
  const id = useId();
  const meters = props.table.fields.flatMap((field) => {
    const { bytes, limit } = measure(field, props);
    return bytes >= limit * SHOWN_FROM ? { field, bytes, limit } : [];
  });
  return (
    <>
      {meters.map(({ field, bytes, limit }) => (
        <BlockStack key={field.name} gap="100">
          <Text as="p" id={id + field.name} tone={bytes > limit ? "critical" : "subdued"}>
            {field.label} uses {bytes.toLocaleString("en")} of the {limit.toLocaleString("en")} bytes that Shopify
            allows
          </Text>
          <ProgressBar
            size="small"
            animated={false}
            ariaLabelledBy={id + field.name}
            tone={bytes > limit ? "critical" : "highlight"}
            progress={Math.min(100, (bytes / limit) * 100)}
          />
        </BlockStack>
      ))}
    </>
  );
});

/** Measured once the typing pauses, so that it costs a keystroke nothing. */
export function SizeMeter(props: Props): ReactElement {
  const [rows, setRows] = useState(props.rows);
  useEffect(() => {
    const timer = setTimeout(setRows, TYPING_PAUSE_MS, props.rows);
    return () => {
      clearTimeout(timer);
    };
  }, [props.rows]);
  return <Meters {...props} rows={rows} />;
}
