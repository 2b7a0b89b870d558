import { Banner, Modal } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import type { JobView } from "~/model/base/job";
import type { Offer } from "~/model/content/references/product-offer";
import { callAction } from "~/ui/actions/call-action";
import { useSubmission } from "~/ui/actions/use-submission";
import type { addToProducts } from "../add-to-products.server";
import { AssignmentResult } from "./assignment-result";
import { ContentChoice, firstChoice, type Chosen } from "./content-choice";
import { WhichProducts, type Products } from "./which-products";
import { BLANK_CRITERIA } from "../../rules/components/criteria-editor";
import type { editRule, RuleView } from "../../rules/rule-actions.server";

export interface AssignmentProps {
  offers: Offer[];
  /** The row that is selected at first. Without one, all are. */
  row?: string;
  /** The products, where they are settled already. */
  ids?: string[];
  /** The rule that is being changed. */
  rule?: RuleView;
  isRemoving?: boolean;
  onChanged: () => void;
  onClose: () => void;
}

export default function AssignmentDialog({
  offers,
  row,
  ids,
  rule,
  isRemoving,
  onChanged,
  onClose,
}: AssignmentProps): ReactElement {
  const live = rule?.rows?.filter((key) => offers[0]?.rows.some((offered) => offered.key === key));
  const [chosen, setChosen] = useState<Chosen>({
    ...firstChoice(offers[0], isRemoving),
    ...(row && { rows: [row] }),
    ...(rule && { rows: live ?? null }),
  });
  const criteria = rule ? { match: rule.match, conditions: rule.conditions } : BLANK_CRITERIA;
  const [choice, setChoice] = useState<Products>({ isRule: rule !== undefined, picked: [], criteria });
  const [job, setJob] = useState<JobView>();
  const products = { ids: ids ?? choice.picked.map(({ id }) => id) };
  const { errors, isRunning, run } = useSubmission<JobView | null>(
    () =>
      choice.isRule
        ? callAction<typeof editRule>("edit-rule", { ...chosen, ...choice.criteria, rule })
        : callAction<typeof addToProducts>(isRemoving ? "remove-from-products" : "add-to-products", {
            ...chosen,
            products,
          }),
    (started) => {
      if (started) setJob(started);
      else onClose();
    },
  );
  const what = offers.length > 1 ? "content" : (offers[0]?.label ?? "");
  const count = products.ids.length > 0 ? countOf(products.ids.length, "product") : "products";
  const [verb, place] = isRemoving ? ["Remove", "from"] : ["Add", "to"];
  const general = errors[""] ?? errors.entries ?? (ids && errors.products);

  return (
    <Modal
      open
      title={rule ? "Change the rule" : `${verb} ${what} ${place} ${ids ? count : "products"}`}
      onClose={onClose}
      primaryAction={
        job
          ? undefined
          : { content: choice.isRule ? "Save rule" : `${verb} ${place} ${count}`, loading: isRunning, onAction: run }
      }
      secondaryActions={[{ content: job ? "Done" : "Cancel", onAction: onClose }]}
    >
      {job ? (
        <Modal.Section>
          <AssignmentResult started={job} added={isRemoving ? undefined : chosen.name} onEnd={onChanged} />
        </Modal.Section>
      ) : (
        <>
          {(general ?? (offers.length > 1 || offers[0]?.rows.length !== 0)) && (
            <Modal.Section>
              {general && <Banner tone="critical">{general}</Banner>}
              <ContentChoice
                offers={offers}
                isRemoving={isRemoving}
                chosen={chosen}
                error={errors.rows}
                onChange={setChosen}
              />
            </Modal.Section>
          )}
          {!ids && (
            <Modal.Section>
              <WhichProducts
                products={choice}
                isFixed={rule !== undefined}
                error={errors.products ?? errors.conditions}
                onChange={setChoice}
              />
            </Modal.Section>
          )}
        </>
      )}
    </Modal>
  );
}
