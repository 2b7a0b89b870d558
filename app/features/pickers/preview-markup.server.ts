import { z } from "zod";
import { parsedInput } from "~/model/content/codec/finish-content.server";
import { jsonShape } from "~/model/content/definitions/schema-format";
import type { Preview } from "~/model/field-types/contracts/contract";
import { findServerSide } from "~/model/field-types/server-side.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { withRendering } from "~/platform/threads/with-rendering.server";

export const previewMarkupShape = z.object({
  type: z.string(),
  value: jsonShape,
  previous: jsonShape.optional(),
  embeds: z.boolean().optional(),
});

export function previewMarkup({ shop }: Admin, input: z.infer<typeof previewMarkupShape>): Promise<Preview> {
  const value = parsedInput(input.type, input.value);
  const side = findServerSide(input.type);
  const finishing = {
    validations: { embeds: input.embeds },
    previous: parsedInput(input.type, input.previous ?? null),
  };
  return withRendering(shop, () => {
    if (!side || value === undefined) return { html: "", dropped: [] };
    const { refusal, ...preview } = side.preview(value);
    return preview.dropped.length > 0 && side.keepsMarkup(value, finishing)
      ? { ...preview, isKept: true }
      : { ...preview, refusal };
  });
}
