import { Link } from "@remix-run/react";
import { Badge, BlockStack, Button, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import { countOf } from "~/model/base/count-of";
import { numericId } from "~/model/base/resource";
import { RULE_MARK } from "~/model/content/rules/conditions";
import { callAction, followJob } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import type { switchRule } from "../rule-actions.server";
import type { RuleView } from "../rule-views.server";
import { IncludeAgainButton } from "./include-again-button";
import { RowGaps } from "./row-gaps";

interface Props {
  rule: RuleView;
  disabled: boolean;
  onEdit: () => void;
  onChanged: () => void;
  /** More that can be done with it. */
  children?: ReactNode;
}

function Reach({ name, enabled, matchCount, givenCount }: RuleView): ReactElement {
  const given = givenCount ? (
    <Link to={`/app/owners/product?has=${RULE_MARK}${name}`}>Gives content to {countOf(givenCount, "product")}</Link>
  ) : (
    givenCount === 0 && matchCount !== 0 && "Gives nothing at the moment"
  );
  return (
    <p className="item-note">
      {matchCount !== undefined && `Matches ${countOf(matchCount, "product")}${enabled && given ? " · " : ""}`}
      {enabled && given}
    </p>
  );
}

export function RuleItem({ rule, disabled, onEdit, onChanged, children }: Props): ReactElement {
  const { name, version, enabled, exceptions, exceptionCount } = rule;
  const switchTo = (to: "on" | "off" | "deleted", label: string): ReactElement => (
    <CommandButton
      variant="plain"
      tone={to === "deleted" ? "critical" : undefined}
      disabled={disabled}
      call={() => callAction<typeof switchRule>("switch-rule", { name, version, to })}
      message={to === "deleted" ? "Rule deleted" : `Rule switched ${to}`}
      onDone={(job) => {
        onChanged();
        if (job) void followJob(job).then(onChanged);
      }}
    >
      {label}
    </CommandButton>
  );
  return (
    <li className="item action-row">
      <BlockStack gap="100">
        {rule.label && (
          <Text as="p" fontWeight="semibold" breakWord>
            {rule.label}
          </Text>
        )}
        <Text as="p" breakWord>
          {rule.sentence} {!enabled && <Badge>Off</Badge>}
        </Text>
        <Reach {...rule} />
        <InlineStack gap="300">
          {rule.rows !== undefined && (
            <Button variant="plain" disabled={disabled} onClick={onEdit}>
              Change
            </Button>
          )}
          {enabled ? switchTo("off", "Switch off") : switchTo("on", "Switch on")}
          {children}
          {switchTo("deleted", "Delete")}
        </InlineStack>
        {rule.gaps && <RowGaps rule={name} gaps={rule.gaps} disabled={disabled} />}
        {exceptionCount > 0 && (
          <Text as="p" tone="subdued">
            Except {countOf(exceptionCount, "product")}, where some or all of it was removed by hand:
          </Text>
        )}
        {exceptions.map(({ id, title }) => (
          <InlineStack key={id} gap="300">
            <Link to={`/app/owners/product/${numericId(id)}`}>{title}</Link>
            <IncludeAgainButton {...{ id, title, disabled }} rule={name} onDone={onChanged} />
          </InlineStack>
        ))}
      </BlockStack>
    </li>
  );
}
