import { z } from "zod";
import { answerShape } from "~/model/base/answer-shape";
import { scheduleNotes } from "~/model/content/follow-schedules";
import { renameInSchema } from "~/model/content/values/rename";
import { namesakeOf } from "~/model/content/definitions/schema";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { requireCurrentIndex } from "~/projections/usage/index-status.server";
import { nameToken } from "~/projections/usage/tokens";
import { describeUsers, UsageIndex } from "~/projections/usage/usage-queries.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { requireAnswer } from "~/store/questions.server";
import { deferChange } from "./change-job.server";
import { isRenamed, requireRenamable } from "./move-values.server";

export const renameShape = z.object({ from: z.string(), to: z.string().trim(), answer: answerShape });

export function rename(admin: Admin, { answer, ...renaming }: z.infer<typeof renameShape>): Promise<null> {
  return withEditLock(admin.shop, async () => {
    const state = await loadWritableState(admin);
    if (isRenamed(state, renaming)) return null;
    await requireRenamable(admin, state, renaming);
    await requireCurrentIndex(admin, state);
    const { from, to } = renaming;
    const index = await UsageIndex.load(admin.shop);
    const tokens = [nameToken(from)];
    const notes = [
      ...Object.values(scheduleNotes(state, { ...state, schema: renameInSchema(state.schema, from, to) })),
      index.isUsed(tokens)
        ? `References on ${await describeUsers(admin, index, tokens)} will be rewritten.`
        : "No product has it by this name.",
      ...(state.schema.globals.some((global) => namesakeOf(global)?.name === from)
        ? [`The section and its field are both called “${from}”, and both are renamed.`]
        : []),
      "The values move to the new name. This app's theme blocks keep working throughout.",
      `Liquid or JavaScript that was written or pasted into your theme still says “${from}”, and will show nothing until you change it to “${to}”.`,
    ];
    requireAnswer(
      renaming,
      { title: `Rename ${from} to ${to}?`, notes, decisions: [], confirmLabel: "Rename" },
      answer,
    );
    return deferChange(admin, `Rename ${from} to ${to}`, { renaming, rewrite: { entries: {}, names: {} } });
  });
}
