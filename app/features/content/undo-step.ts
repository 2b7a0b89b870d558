import type { ShopState } from "~/model/content/shop/shop-state";
import type { UsageIndex } from "~/projections/usage/usage-queries.server";
import type { Proposal } from "~/store/commit.server";

/** Takes back what one change did to one global, reference field or setting, in the shop as it is when it is called. */
export type UndoStep = (state: ShopState, index: UsageIndex) => Proposal & { leftAlone: string[] };

export const leaving = (...leftAlone: string[]): ReturnType<UndoStep> => ({ changes: [], leftAlone });
