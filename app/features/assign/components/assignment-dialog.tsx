import { Banner, BlockStack, Modal, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { JobView } from "~/model/base/job";
import { countOwners, type ScopeName } from "~/model/base/resource";
import type { Offer } from "~/model/content/references/product-offer";
import { callAction } from "~/ui/actions/call-action";
import { useSubmission } from "~/ui/actions/use-submission";
import { BLANK_CRITERIA } from "../../rules/components/criteria-editor";
import type { editRule } from "../../rules/rule-actions.server";
import type { RuleView } from "../../rules/rule-views.server";
import { isOnProductPage, PlacementNote } from "../../where-used/components/placement-note";
import type { addToProducts } from "../add-to-products.server";
import { AssignmentResult } from "./assignment-result";
import { ContentChoice, type Chosen } from "./content-choice";
import type { Selected } from "./use-selection";
import { PRODUCTS, WhichOwners, type Owners } from "./which-owners";

const MAX_NAMED = 5;

export interface AssignmentProps {
  offers: Offer[];
  /** What the merchant was looking at. Without `rows` that was all of the global, and null is for "All rows". */
  name?: string;
  rows?: string[] | null;
  scope?: ScopeName;
  /** The owners, where they are settled already. */
  selected?: Selected;
  /** The rule that is being changed, or null for a new one. */
  rule?: RuleView | null;
  isRemoving?: boolean;
  onChanged: () => void;
  onClose: () => void;
}

function firstChoice({ offers, rule, name = rule?.global ?? undefined, rows = rule?.rows }: AssignmentProps): Chosen {
  const offer = offers.find((other) => other.name === name);
  if (!offer) return { name: offers.length === 1 ? (offers[0]?.name ?? "") : "", rows: [] };
  const live = rows?.filter((key) => offer.rows.some((row) => row.key === key));
  return { name: offer.name, rows: rows === undefined ? offer.firstRows : (live ?? null), rowMatch: rule?.rowMatch };
}

function nameSome(titles: string[]): string {
  const more = titles.length > MAX_NAMED ? [`${titles.length - MAX_NAMED} more`] : [];
  return new Intl.ListFormat("en").format([...titles.slice(0, MAX_NAMED), ...more]);
}

export default function AssignmentDialog(props: AssignmentProps): ReactElement {
  const { offers, selected, rule, isRemoving, onChanged, onClose } = props;
  const [chosen, setChosen] = useState(firstChoice(props));
  const [owners, setOwners] = useState<Owners>({
    scope: props.scope ?? PRODUCTS,
    isRule: rule !== undefined,
    picked: [],
    criteria: rule ? { match: rule.match, conditions: rule.conditions } : BLANK_CRITERIA,
  });
  const [job, setJob] = useState<JobView>();
  const { scope, isRule, picked, criteria } = owners;
  const hasRows = offers.some(({ name, rows }) => name === chosen.name && rows.length > 0);
  const isPrivate = offers.some((offer) => offer.name === chosen.name && offer.isPrivate);
  const { rowMatch } = chosen;
  const content = { name: chosen.name, rows: hasRows ? chosen.rows : null };
  const { errors, isRunning, run } = useSubmission<JobView | null>(
    () =>
      isRule
        ? callAction<typeof editRule>("edit-rule", { ...content, ...criteria, rowMatch, rule: rule ?? undefined })
        : callAction<typeof addToProducts>(isRemoving ? "remove-from-products" : "add-to-products", {
            ...content,
            scope: scope.name,
            products: selected?.request ?? { ids: picked.map(({ id }) => id) },
          }),
    (started) => {
      if (started) setJob(started);
      else onClose();
    },
  );
  const plural = scope.plural.toLowerCase();
  const count = selected ? selected.count : picked.length;
  const counted = count === null ? `all ${plural} that match` : count > 0 ? countOwners(count, scope) : plural;
  const [verb, place] = isRemoving ? ["Remove", "from"] : ["Add", "to"];
  const what = offers.length > 1 ? "content" : (offers[0]?.label ?? "");
  const title = `${verb} ${what} ${place} ${selected ? counted : plural}`;
  const general = errors[""] ?? errors.entries ?? (selected && errors.products);
  const named = nameSome(selected?.titles ?? []);

  return (
    <Modal
      open
      title={rule === undefined ? title : rule ? `Change the rule for ${what}` : "Add a rule"}
      onClose={onClose}
      primaryAction={
        job
          ? undefined
          : { content: isRule ? "Save rule" : `${verb} ${place} ${counted}`, loading: isRunning, onAction: run }
      }
      secondaryActions={[{ content: job ? "Done" : "Cancel", onAction: onClose }]}
    >
      {job ? (
        <Modal.Section>
          <AssignmentResult
            started={job}
            scope={scope}
            added={isRemoving ? undefined : chosen.name}
            isPrivate={isPrivate}
            onEnd={onChanged}
          />
        </Modal.Section>
      ) : (
        <>
          {(offers.length > 1 ||
            hasRows ||
            (isRule && offers.some(({ columns }) => columns.length > 0)) ||
            isPrivate ||
            Boolean(general) ||
            named) && (
            <Modal.Section>
              <BlockStack gap="300">
                {general && <Banner tone="critical">{general}</Banner>}
                {named && (
                  <Text as="p" tone="subdued" breakWord>
                    {isRemoving ? "From" : "For"} {named}
                  </Text>
                )}
                <ContentChoice
                  {...{ offers, isRemoving, isRule, chosen, errors }}
                  onChange={(next) => {
                    setChosen(next);
                    // The match is such a rule's condition, so it needs no other.
                    if (next.rowMatch && criteria === BLANK_CRITERIA)
                      setOwners({ ...owners, criteria: { ...criteria, conditions: [] } });
                  }}
                />
              </BlockStack>
            </Modal.Section>
          )}
          {!isRemoving && !isOnProductPage(scope) && (
            <Modal.Section>
              <PlacementNote scope={scope} />
            </Modal.Section>
          )}
          {!selected && (
            <Modal.Section>
              <WhichOwners
                owners={owners}
                entries={rowMatch && [{ section: chosen.name, match: rowMatch }]}
                isFixed={rule !== undefined}
                error={errors.products ?? errors.conditions}
                onChange={setOwners}
              />
            </Modal.Section>
          )}
        </>
      )}
    </Modal>
  );
}
