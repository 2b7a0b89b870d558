import { InlineStack, Link, Text, Thumbnail } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import { shorten } from "~/model/base/differences";
import { own, type Json } from "~/model/base/json";
import { countOwners, numericId, type ScopeSummary } from "~/model/base/resource";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { cellOf, summarizeCell } from "~/model/content/values/tables";
import { formatDate } from "~/model/field-types/date/formats";
import { readableName, isImage, parseItem } from "~/model/field-types/media/media-item";
import { decodeExample } from "../values/fit";
import { countOfForms, type Form } from "../values/tally";

const MAX_EXAMPLES = 3;

function shown(field: FieldDefinition, cell: Json): ReactNode {
  if (field.type === "date" && typeof cell === "string") return formatDate(cell, "D MMMM YYYY");
  if (field.type !== "media" || !Array.isArray(cell)) return shorten(summarizeCell(field, cell), 100) || "Empty";
  return cell
    .flatMap((item) => parseItem(item) ?? [])
    .map((item, index) =>
      isImage(item) && item.url ? (
        <Thumbnail key={index} size="small" source={item.url} alt={item.alt || readableName(item)} />
      ) : (
        <Link key={index} url={item.url} target="_blank">
          {readableName(item)}
        </Link>
      ),
    );
}

/** A field's first values, read as the type that is chosen for it. Of a list, they are one owner's items. */
export function SampleValues({ forms, field }: { forms: Form[]; field: FieldDefinition }): ReactElement {
  const examples = forms
    .filter(({ isBlank }) => !isBlank)
    .flatMap((form) => form.examples.map((example) => ({ form, example })))
    .filter(({ example }, index, all) => all.findIndex((other) => other.example.value === example.value) === index)
    .slice(0, field.repeatable ? 1 : MAX_EXAMPLES);
  const cells = examples.flatMap(({ form, example }) => {
    const { rows = [], table } = decodeExample(form, example, field) ?? {};
    return rows.map((row) => cellOf(row, table?.fields[0] ?? field));
  });
  const more = examples[0]?.example.more ?? 0;
  return (
    <InlineStack gap="100" blockAlign="center">
      {cells.map((cell, index) => (
        <div key={index} className="sample-value">
          {shown(field, cell)}
        </div>
      ))}
      {more > 0 && <span className="item-note">and {more} more</span>}
    </InlineStack>
  );
}

interface Props {
  forms: Form[];
  scope: ScopeSummary | null;
  titles: Record<string, string>;
  /** It is in a section with rows, where its values must be lists. */
  isColumn: boolean;
}

/** The values that the chosen type can't read, and who has them. */
export function Disagreements({ forms, scope, titles, isColumn }: Props): ReactElement {
  const examples = forms.flatMap((form) => form.examples).slice(0, MAX_EXAMPLES);
  const count = countOfForms(forms);
  const place = isColumn ? "this type in a section with rows" : "this type";
  if (!scope || scope.name === "shop")
    return (
      <Text as="p" tone="caution">
        What is stored doesn't fit {place}.
      </Text>
    );
  return (
    <div>
      <Text as="p" tone="caution">
        {count === 1 ? "The value" : "The values"} on {countOwners(count, scope)}{" "}
        {count === 1 ? `doesn't fit ${place}, and stays as it is` : `don't fit ${place}, and stay as they are`}:
      </Text>
      {examples.map(({ ownerId, value }) => (
        <div key={ownerId} className="item-note">
          {own(titles, ownerId) ?? `${scope.label} ${numericId(ownerId)}`} has “{shorten(value, 80)}”
        </div>
      ))}
    </div>
  );
}
