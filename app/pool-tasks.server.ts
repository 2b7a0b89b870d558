// The worker pool's threads run this file, bundled apart from the app. It must import nothing that opens the database.
import { getPriority, setPriority } from "node:os";
import { HTML_RENDERER } from "./model/field-types/html/server";
import { MARKDOWN_RENDERER, UNSANITISED_MARKDOWN_RENDERER } from "./model/field-types/markdown/server";
import { TREE_RENDERER } from "./model/field-types/rich_text/tree-renderer";
import { EMBEDS_RENDERER } from "./model/field-types/shared/embeds.server";
import { PASTED_MARKDOWN_RENDERER } from "./model/field-types/shared/read-markdown";
import type { RenderBatch } from "./model/field-types/shared/rendering";
import { TABLE_RENDERER } from "./model/field-types/table/table-renderer";

export { encodeAnswer } from "./projections/storefront/encode-answer.server";

const RENDERERS = [
  HTML_RENDERER,
  MARKDOWN_RENDERER,
  UNSANITISED_MARKDOWN_RENDERER,
  EMBEDS_RENDERER,
  PASTED_MARKDOWN_RENDERER,
  TREE_RENDERER,
  TABLE_RENDERER,
];

// Requests come first. Only on Linux has a thread a priority of its own.
if (process.platform === "linux") setPriority(Math.min(getPriority() + 10, 19));

export const renderBatch: RenderBatch = ({ name, sources }) =>
  sources.map((source) => RENDERERS.find((renderer) => renderer.name === name)?.render(source));
