import { BlockStack, Button, ButtonGroup, InlineError, InlineStack, Select } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { Json } from "~/model/base/json";
import type { ResourceSummary, ScopeName } from "~/model/base/resource";
import type { Criteria } from "~/model/content/rules/conditions";
import { ResourceChoices } from "../../pickers/components/resource-choices";
import { CriteriaEditor } from "../../rules/components/criteria-editor";

export const PRODUCTS: ScopeName = { name: "product", label: "Product", plural: "Products" };
/** Those that shoppers see. Each is also a kind that can be picked. */
const SCOPES = [
  PRODUCTS,
  ...["Variant", "Collection", "Page", "Blog", "Article"].map((label) => ({
    name: label.toLowerCase(),
    label,
    plural: `${label}s`,
  })),
];

export interface Owners {
  scope: ScopeName;
  isRule: boolean;
  picked: ResourceSummary[];
  criteria: Criteria;
}

interface Props {
  owners: Owners;
  /** It can only be a rule. */
  isFixed: boolean;
  /** The rule's, where they go by a column. */
  entries?: Json[];
  error: string | undefined;
  onChange: (owners: Owners) => void;
}

export function WhichOwners({ owners, isFixed, entries, error, onChange }: Props): ReactElement {
  const { scope, criteria, picked } = owners;
  return (
    <BlockStack gap="300">
      {!isFixed && (
        <InlineStack gap="200" align="space-between" blockAlign="center">
          <Select
            label="Add to"
            labelInline
            options={SCOPES.map(({ name, plural }) => ({ value: name, label: plural }))}
            value={scope.name}
            onChange={(next) => {
              onChange({
                criteria,
                scope: SCOPES.find(({ name }) => name === next) ?? scope,
                isRule: false,
                picked: [],
              });
            }}
          />
          {scope.name === PRODUCTS.name && (
            <ButtonGroup variant="segmented">
              {[false, true].map((isRule) => (
                <Button
                  key={String(isRule)}
                  pressed={isRule === owners.isRule}
                  onClick={() => {
                    onChange({ ...owners, isRule });
                  }}
                >
                  {isRule ? "All products that match" : "These products"}
                </Button>
              ))}
            </ButtonGroup>
          )}
        </InlineStack>
      )}
      {error && <InlineError fieldID="products" message={error} />}
      {owners.isRule ? (
        <CriteriaEditor
          criteria={criteria}
          entries={entries}
          onChange={(next) => {
            onChange({ ...owners, criteria: next });
          }}
        />
      ) : (
        <ResourceChoices
          key={scope.name}
          request={{ kind: scope.name, title: "", multiple: true, chosen: [] }}
          picked={picked}
          setPicked={(next) => {
            onChange({ ...owners, picked: next });
          }}
        />
      )}
    </BlockStack>
  );
}
