import { z } from "zod";
import { errorsAmong, requireNoErrors } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { namesOf } from "~/model/content/definitions/schema";
import { Pins } from "~/model/content/references/pins";
import { referenceKey } from "~/model/content/references/references";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { chosenShape, findChosen, referenceFieldFor } from "../references/choose-content.server";
import { ASSIGN_JOB } from "./assign-job.server";
import { checkProducts, productCount, productIdsShape } from "./selection.server";

export const addToProductsShape = chosenShape.extend({ products: z.object({ ids: productIdsShape }) });

export async function addToProducts(admin: Admin, input: z.infer<typeof addToProductsShape>): Promise<JobView> {
  requireNoErrors(errorsAmong({ products: checkProducts(input.products) }));
  const { ids } = input.products;
  const before = await loadWritableState(admin);
  const key = referenceKey(await referenceFieldFor(admin, findChosen(before, input).global, before));
  return withEditLock(admin.shop, async () => {
    const state = await loadWritableState(admin);
    const { references, title } = findChosen(state, input);
    const pins = new Pins(state);
    const assignment = { key, mode: "add" as const, entries: references.map((reference) => pins.pin(reference)), ids };
    return startJob(admin, ASSIGN_JOB, `Add ${title} to ${productCount(ids.length)}`, assignment);
  });
}

export function removeFromProducts(admin: Admin, input: z.infer<typeof addToProductsShape>): Promise<JobView> {
  requireNoErrors(errorsAmong({ products: checkProducts(input.products) }));
  return withEditLock(admin.shop, async () => {
    const state = await loadWritableState(admin);
    const { global, rows, title } = findChosen(state, input);
    const { ids } = input.products;
    const pins = new Pins(state);
    const going = rows.filter(({ isChosen }) => isChosen).flatMap(({ references }) => references);
    return startJob(admin, ASSIGN_JOB, `Remove ${title} from ${productCount(ids.length)}`, {
      ids,
      names: input.rows ? [] : namesOf(global),
      rows: going.map((reference) => pins.pin(reference)),
    });
  });
}
