import { reviewSchedules } from "~/features/content/review-schedules.server";
import { followingDefinitions } from "~/model/content/layers/follow-definitions.server";
import { everydayAfterEdit } from "~/model/content/layers/hand-edits.server";
import { everydayOf, interimRecords, shownOf } from "~/model/content/layers/layers.server";
import { hasLayers } from "~/model/content/schedules/schedules";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import type { Check, Step } from "~/store/commit.server";

/** Turns an edit of what shoppers see into one of the everyday content. A proposal with a basis is that already. */
export const liftSchedules: Step = async ({ shop }, draft) => {
  const { stored, after, basis } = draft;
  if (basis !== undefined || after === stored) return draft;
  const before = everydayOf(stored);
  return before === stored
    ? draft
    : { ...draft, before, after: await withRendering(shop, () => everydayAfterEdit(stored, after)) };
};

/** Lays the live schedules over the everyday content again. */
export const laySchedules: Step = async (admin, draft) => {
  const { stored, before } = draft;
  if (draft.after === stored) return draft;
  const after = followingDefinitions(before, draft.after);
  const converts = hasLayers(after) && before.schema !== after.schema ? await loadShopDetails(admin) : true;
  const result = await withRendering(admin.shop, () => shownOf(after, { converts }));
  return { ...draft, after, result, interim: [...draft.interim, ...interimRecords(stored, result, Date.now())] };
};

export const checkSchedules: Check = (admin, { before, after }) => {
  reviewSchedules(admin, before, after);
};
