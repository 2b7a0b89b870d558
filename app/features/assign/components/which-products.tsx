import { BlockStack, Button, ButtonGroup, InlineError } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ResourceSummary } from "~/model/base/resource";
import type { Criteria } from "~/model/content/rules/conditions";
import { ResourceChoices } from "../../pickers/components/resource-choices";
import { CriteriaEditor } from "../../rules/components/criteria-editor";

const REQUEST = { kind: "product", title: "", multiple: true, chosen: [] };

export interface Products {
  isRule: boolean;
  picked: ResourceSummary[];
  criteria: Criteria;
}

interface Props {
  products: Products;
  /** A rule that exists can't become a selection. */
  isFixed: boolean;
  error: string | undefined;
  onChange: (products: Products) => void;
}

export function WhichProducts({ products, isFixed, error, onChange }: Props): ReactElement {
  return (
    <BlockStack gap="300">
      {!isFixed && (
        <ButtonGroup variant="segmented">
          {[false, true].map((isRule) => (
            <Button
              key={String(isRule)}
              pressed={isRule === products.isRule}
              onClick={() => {
                onChange({ ...products, isRule });
              }}
            >
              {isRule ? "All products that match" : "These products"}
            </Button>
          ))}
        </ButtonGroup>
      )}
      {error && <InlineError fieldID="products" message={error} />}
      {products.isRule ? (
        <CriteriaEditor
          criteria={products.criteria}
          onChange={(criteria) => {
            onChange({ ...products, criteria });
          }}
        />
      ) : (
        <ResourceChoices
          request={REQUEST}
          picked={products.picked}
          setPicked={(picked) => {
            onChange({ ...products, picked });
          }}
        />
      )}
    </BlockStack>
  );
}
