import { BlockStack, Text } from "@shopify/polaris";
import type { ComponentType, ReactElement } from "react";
import type { Json } from "~/model/base/json";
import type { ReferenceView } from "~/model/content/references/describe-reference";
import { referenceId } from "~/model/content/references/references";
import { withoutPosition } from "~/model/content/values/tables";
import { ActionRow, ListCard } from "~/ui/lists/list-card";
import type { OwnerPage } from "../owner-pages.server";

export interface IncludeAgainProps {
  /** The rule's name, and the product's id. */
  rule: string;
  id: string;
  /** Without it, all that the product had left out of the rule comes back. */
  entry?: Json;
  title: string;
  disabled: boolean;
  onDone: () => void;
}

interface Props
  extends Pick<OwnerPage, "exceptions" | "ruleLabels">, Pick<IncludeAgainProps, "id" | "disabled" | "onDone"> {
  describe: (reference: Json) => ReferenceView;
  IncludeAgain: ComponentType<IncludeAgainProps>;
}

export function ExceptionList({
  exceptions,
  ruleLabels,
  describe,
  IncludeAgain,
  ...button
}: Props): ReactElement | null {
  if (exceptions.length === 0) return null;
  return (
    <ListCard title="Exceptions" note="These were removed here by hand, so rules don't add them to this product.">
      {exceptions.map(({ rule, entry }) => {
        const title = withoutPosition(describe(entry).label);
        return (
          <ActionRow key={rule + referenceId(entry)} action={<IncludeAgain {...{ ...button, rule, entry, title }} />}>
            <BlockStack>
              <Text as="p" fontWeight="semibold">
                {title}
              </Text>
              <Text as="p" tone="subdued">
                Left out of the rule “{ruleLabels[rule]}”
              </Text>
            </BlockStack>
          </ActionRow>
        );
      })}
    </ListCard>
  );
}
