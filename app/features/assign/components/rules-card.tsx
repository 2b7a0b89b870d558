import { Button } from "@shopify/polaris";
import { memo, Suspense, useEffect, useRef, useState, type ReactElement, type ReactNode } from "react";
import { ScheduleRuleButton } from "~/features/schedules/components/schedule-rule-button";
import type { Offer } from "~/model/content/references/product-offer";
import { useAnswer } from "~/ui/actions/use-answer";
import { ListCard } from "~/ui/lists/list-card";
import { RuleItem } from "../../rules/components/rule-item";
import type { readRules, RuleView } from "../../rules/rule-views.server";
import { LazyAssignmentDialog } from "./lazy-assignment-dialog";

const FIRST_WAIT_MS = 700;

interface ListProps {
  title: string;
  action?: ReactNode;
  /** The content that the rules give, unless it has been deleted. */
  offer: Offer | undefined;
  rules: RuleView[];
  disabled: boolean;
  onChanged: () => void;
}

export function RuleList({ title, action, offer, rules, disabled, onChanged }: ListProps): ReactElement {
  const [edited, setEdited] = useState<RuleView>();
  return (
    <>
      {rules.length > 0 && (
        <ListCard {...{ title, action }}>
          {rules.map((rule) => (
            <RuleItem
              key={rule.name}
              {...{ rule, disabled, onChanged }}
              onEdit={() => {
                setEdited(rule);
              }}
            >
              {!rule.enabled && offer && (
                <ScheduleRuleButton rule={rule.name} label={offer.label} disabled={disabled} />
              )}
            </RuleItem>
          ))}
        </ListCard>
      )}
      {edited && offer && (
        <Suspense>
          <LazyAssignmentDialog
            offers={[offer]}
            rule={edited}
            onChanged={onChanged}
            onClose={() => {
              setEdited(undefined);
            }}
          />
        </Suspense>
      )}
    </>
  );
}

interface Props extends Pick<ListProps, "disabled" | "onChanged"> {
  offer: Offer;
  /** The rules are read again when it changes. */
  version: string;
}

/** The rules of one global, on its page. */
export const RulesCard = memo(function RulesCard({ version, ...list }: Props): ReactElement {
  const rules = useAnswer<typeof readRules>("read-rules", { name: list.offer.name, version });
  const { onChanged } = list;
  const waitMs = useRef(FIRST_WAIT_MS);
  // The page's counts are read again, ever more rarely, until the products have followed the rows.
  useEffect(() => {
    if (!rules?.some(({ isApplying }) => isApplying)) {
      waitMs.current = FIRST_WAIT_MS;
      return undefined;
    }
    const timer = setTimeout(onChanged, (waitMs.current *= 1.5));
    return () => {
      clearTimeout(timer);
    };
  }, [rules, onChanged]);
  const action = (
    <Button variant="plain" url="/app/rules">
      All rules
    </Button>
  );
  return <RuleList title="Rules" {...{ ...list, action }} rules={rules ?? []} />;
});
