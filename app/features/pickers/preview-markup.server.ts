import { z } from "zod";
import { parsedInput } from "~/model/content/finish-content.server";
import { jsonShape } from "~/model/content/schema-format";
import type { Preview } from "~/model/field-types/contracts/contract";
import { findServerSide } from "~/model/field-types/server-side.server";
import type { Admin } from "~/platform/shopify/gateway.server";

export const previewMarkupShape = z.object({ type: z.string(), value: jsonShape });

export function previewMarkup(_admin: Admin, input: z.infer<typeof previewMarkupShape>): Promise<Preview> {
  const value = parsedInput(input.type, input.value);
  return Promise.resolve(
    (value !== undefined && findServerSide(input.type)?.preview(value)) || { html: "", dropped: [] },
  );
}
