import { Banner, BlockStack, Card, ChoiceList, Link, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { FieldErrors } from "~/model/base/errors";
import { CUSTOMER_ACCESS, CUSTOMER_ACCESS_LABELS, type FieldDefinition } from "~/model/content/definitions/schema";
import { unshownReason } from "~/model/content/resource-fields/open-fields";

interface Props {
  field: FieldDefinition;
  /** Asks for access, where the field is open in Shopify but the app's block may not read it. */
  onAllow?: () => void;
  errors: FieldErrors;
  disabled: boolean;
  onChange: (patch: Pick<FieldDefinition, "customerAccount">) => void;
}

const HELP = {
  read: "Such as a loyalty tier. Each customer sees their own value, with the label and the help text.",
  read_write: "Such as a size or a birthday. Each customer can also change their own value.",
};

export function CustomerAccountCard({ field, onAllow, errors, disabled, onChange }: Props): ReactElement {
  const { customerAccount } = field;
  // What Shopify has is of the saved type, which the draft may have left.
  const reason = unshownReason({ ...field, shopify: undefined });
  return (
    <Card>
      <BlockStack gap="300">
        <Text as="h2" variant="headingSm">
          In customer accounts
        </Text>
        <ChoiceList
          title="In customer accounts"
          titleHidden
          disabled={disabled}
          choices={[
            { value: "", label: "Hidden from the customer" },
            ...CUSTOMER_ACCESS.map((value) => ({
              value,
              label: CUSTOMER_ACCESS_LABELS[value],
              helpText: HELP[value],
              disabled: reason !== undefined && value !== customerAccount,
            })),
          ]}
          selected={[customerAccount ?? ""]}
          error={errors.customerAccount}
          onChange={([choice]) => {
            onChange({ customerAccount: CUSTOMER_ACCESS.find((value) => value === choice) });
          }}
        />
        {onAllow && !reason && (
          <Banner tone="info" action={{ content: "Allow access", onAction: onAllow }}>
            To show this field on the profile page, Global Fields needs access to customer accounts.
          </Banner>
        )}
        {(reason ?? customerAccount) && !errors.customerAccount && (
          <Text as="p" tone="subdued">
            {reason ?? (
              <>
                It shows on the profile page once you have{" "}
                <Link url="/help/customer-accounts.md" target="_blank">
                  added the app's block there
                </Link>
                .
              </>
            )}
          </Text>
        )}
      </BlockStack>
    </Card>
  );
}
