import { BlockStack, ProgressBar, Text } from "@shopify/polaris";
import { memo, useId, type ReactElement } from "react";
import { Invalid } from "~/field-types/contract";
import { checkCell, encodeCell, metafieldTypeFor } from "~/model/cells";
import { byteLength, byteLimitOf, type Syntax } from "~/model/metafield";
import type { FieldDefinition } from "~/model/schema";
import { cellOf, type Row, type Table } from "~/model/tables";

interface Props {
  table: Table;
  rows: Row[];
  syntax: Syntax;
}

const SHOWN_FROM = 0.75;

function storedBytes(field: FieldDefinition, { table, rows, syntax }: Props): number {
  const cells = rows.map((row) => {
    const value = checkCell(field, cellOf(row, field));
    return value instanceof Invalid ? cellOf(row, field) : encodeCell(field, value, syntax);
  });
  const content = table.repeatable ? cells : cells[0];
  return byteLength(typeof content === "string" ? content : JSON.stringify(content));
}

export const SizeMeter = memo(function SizeMeter(props: Props): ReactElement {
  const id = useId();
  const meters = props.table.fields.flatMap((field) => {
    const [bytes, limit] = [
      storedBytes(field, props),
      byteLimitOf(metafieldTypeFor(field, props.table.repeatable, props.syntax)),
    ];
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
