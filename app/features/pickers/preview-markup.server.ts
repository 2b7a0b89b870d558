import { z } from "zod";
import { parsedInput } from "~/model/content/codec/finish-content.server";
import { jsonShape } from "~/model/content/definitions/schema-format";
import type { Preview } from "~/model/field-types/contracts/contract";
import { findServerSide } from "~/model/field-types/server-side.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { withRendering } from "~/platform/threads/with-rendering.server";

export const previewMarkupShape = z.object({ type: z.string(), value: jsonShape });

export function previewMarkup({ shop }: Admin, input: z.infer<typeof previewMarkupShape>): Promise<Preview> {
  const value = parsedInput(input.type, input.value);
  return withRendering(
    shop,
    () => (value !== undefined && findServerSide(input.type)?.preview(value)) || { html: "", dropped: [] },
  );
}
