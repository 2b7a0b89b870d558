import { z } from "zod";
import type { Preview } from "~/field-types/contract";
import { findServerSide } from "~/field-types/server-side.server";
import { jsonShape } from "~/model/schema-format";
import type { Admin } from "~/shopify/gateway.server";
import { parsedInput } from "./finish-content.server";

export const previewMarkupShape = z.object({ type: z.string(), value: jsonShape });

export function previewMarkup(_admin: Admin, input: z.infer<typeof previewMarkupShape>): Promise<Preview> {
  const value = parsedInput(input.type, input.value);
  return Promise.resolve(
    (value !== undefined && findServerSide(input.type)?.preview(value)) || { html: "", dropped: [] },
  );
}
