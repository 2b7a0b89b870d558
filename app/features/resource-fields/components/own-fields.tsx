import { BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { matchesSearch } from "~/model/base/compare-text";
import { own } from "~/model/base/json";
import type { ScopeName } from "~/model/base/resource";
import { partsOf, type ResourceField } from "~/model/content/definitions/schema";
import { cellOf, tablesOf, type Content } from "~/model/content/values/tables";
import { textAt } from "~/model/field-types/shared/json-form";
import { SearchField } from "~/ui/lists/search-field";
import type { OwnFieldsPage } from "../own-fields-page.server";
import { EntryEditor, type EditEntries, type EntryDrafts } from "./entry-editor";
import { OwnField, type Editing } from "./own-field";

const MANY_FIELDS = 10;

interface Props extends Pick<OwnFieldsPage, "fields" | "ruledOut" | "standIns" | "shop">, Editing {
  scope: ScopeName;
  draft: Content;
  entries: EntryDrafts;
  editEntries: EditEntries;
}

function entryIdsIn(field: ResourceField, draft: Content): string[] {
  const ids = tablesOf(field).flatMap(({ name, fields }) =>
    fields
      .filter(({ type }) => type === "metaobject")
      .flatMap((part) => (own(draft, name) ?? []).flatMap((row) => cellOf(row, part))),
  );
  return [...new Set(ids.flatMap((link) => textAt(link, "id") || []))];
}

/** An owner's own fields, in their order. They are edited with the inputs that shared content has. */
export function OwnFields({
  scope,
  fields,
  ruledOut,
  standIns,
  draft,
  shop,
  entries,
  editEntries,
  ...editing
}: Props): ReactElement {
  const kind = scope.label.toLowerCase();
  const [search, setSearch] = useState("");
  const faults = Object.keys(editing.errors);
  const shown = fields.filter((field) =>
    partsOf(field).some(
      ({ label, name }) => matchesSearch(`${label} ${name}`, search) || faults.some((path) => path.includes(name)),
    ),
  );
  return (
    <Card>
      <BlockStack gap="400">
        <BlockStack gap="100">
          <InlineStack align="space-between" blockAlign="center" gap="200">
            <Text as="h2" variant="headingSm">
              {scope.label} fields
            </Text>
            <Button
              variant="plain"
              url={fields.length > 0 ? `/app/fields/${scope.name}` : `/app/new-field?scope=${scope.name}`}
            >
              {fields.length > 0 ? "Manage fields" : "Add a field"}
            </Button>
          </InlineStack>
          {fields.length === 0 && (
            <Text as="p" tone="subdued">
              For what only this {kind} has, such as a subtitle.
            </Text>
          )}
        </BlockStack>
        {fields.length > MANY_FIELDS && <SearchField label="Search fields" value={search} onChange={setSearch} />}
        {shown.length === 0 && search && (
          <Text as="p" tone="subdued">
            No field has that name.
          </Text>
        )}
        {shown.map((field) => (
          <BlockStack key={field.name} gap="200">
            <OwnField
              {...editing}
              field={field}
              rows={tablesOf(field).map(({ name }) => own(draft, name) ?? [])}
              standIn={own(standIns, field.name)}
              excludes={ruledOut.includes(field.name) ? kind : undefined}
            />
            {entryIdsIn(field, draft).map((id) => (
              <EntryEditor key={id} {...editing} {...{ id, shop, editEntries }} draft={own(entries, id)} />
            ))}
          </BlockStack>
        ))}
      </BlockStack>
    </Card>
  );
}
