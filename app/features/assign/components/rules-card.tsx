import { Suspense, useState, type ReactElement } from "react";
import { ScheduleRuleButton } from "~/features/schedules/components/schedule-rule-button";
import type { Offer } from "~/model/content/references/product-offer";
import { ListCard } from "~/ui/lists/list-card";
import { useAnswer } from "~/ui/actions/use-answer";
import { RuleItem } from "../../rules/components/rule-item";
import type { readRules, RuleView } from "../../rules/rule-actions.server";
import { LazyAssignmentDialog } from "./lazy-assignment-dialog";

interface Props {
  offer: Offer;
  /** The rules are read again when it changes. */
  version: string;
  disabled: boolean;
  onChanged: () => void;
}

export function RulesCard({ offer, version, disabled, onChanged }: Props): ReactElement {
  const rules = useAnswer<typeof readRules>("read-rules", { name: offer.name, version }) ?? [];
  const [edited, setEdited] = useState<RuleView>();
  return (
    <>
      {rules.length > 0 && (
        <ListCard title="Rules">
          {rules.map((rule) => (
            <RuleItem
              key={rule.name}
              {...{ rule, disabled, onChanged }}
              onEdit={() => {
                setEdited(rule);
              }}
            >
              {!rule.enabled && <ScheduleRuleButton rule={rule.name} label={offer.label} disabled={disabled} />}
            </RuleItem>
          ))}
        </ListCard>
      )}
      {edited && (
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
