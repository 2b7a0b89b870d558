import { own, parseJson, type JsonObject } from "~/model/base/json";
import { findPlaced, namedFinder } from "~/model/content/public/find-named";
import { resolveReferences, type Resolved } from "~/model/content/public/resolve";
import type { BlockOptions } from "~/model/render/groups";
import { renderBlock, type Shown } from "~/model/render/render-block";
import { renderFields, withVariant, type OwnContent } from "~/model/render/render-fields";
import type { Config } from "./api";
import type { Host } from "./host";

type Answer = Record<string, JsonObject> & { definitions: Record<string, OwnContent["definitions"]> };
type Ask = Host["askProxy"];

const firstIn = (byHandle: unknown): JsonObject => (Object.values(byHandle ?? {})[0] ?? {}) as JsonObject;

async function sharedContent(settings: DOMStringMap, content: Config, ask: Ask): Promise<Shown> {
  const { name, place, references, variantReferences = "[]", owner = "", variant = "" } = settings;
  if (place) return { content, resolved: findPlaced(content, place) };
  if (name !== undefined) return { content, resolved: namedFinder(content)(name) };
  const listed = (json: string): Resolved[] => resolveReferences(content, [parseJson(json)].flat());
  if (references) return { content, resolved: listed(references), ofVariant: listed(variantReferences) };
  const params = parseJson(owner) as Record<string, string>;
  const [scope = ""] = Object.keys(params);
  const { answer } = await ask("references", { ...params, variant }, [scope]);
  // Its definitions are those of another answer, which may be older.
  const found = (key: string): Resolved[] =>
    (Object.values(firstIn(own(answer, key))).flat() as Resolved[]).filter((target) =>
      own(content.definitions, "field" in target ? target.field : target.section),
    );
  return { content, resolved: found(scope), ofVariant: found("variant") };
}

/** Nothing where the proxy gave no values. */
async function ownContent({ owner = "", variant }: DOMStringMap, ask: Ask): Promise<OwnContent | undefined> {
  const params = parseJson(owner) as Record<string, string>;
  const asked = { ...params, ...(variant && { variant }), include: "definitions" };
  const answer = (await ask("values", asked, ["definitions"])).answer as Answer | undefined;
  if (!answer) return undefined;
  const contentIn = (scope: string): OwnContent => ({
    definitions: own(answer.definitions, scope) ?? {},
    values: firstIn(own(answer, scope)),
  });
  return withVariant(contentIn(Object.keys(params)[0] ?? ""), contentIn("variant"));
}

/** It isn't whole where its owner's own fields couldn't be loaded. */
export async function htmlFor(
  settings: DOMStringMap,
  content: Config,
  { askProxy: ask, pageSettings }: Host,
): Promise<{ html: string; isWhole: boolean }> {
  const { id, layout, opens, firstOpen, heading, owner, close = "×", inches = "in" } = settings;
  const context = { ...pageSettings(), close, inches };
  const options: BlockOptions = { id, layout, opens, firstOpen: firstOpen === "true", hasHeading: Boolean(heading) };
  const hasFields = Boolean(content.fieldScopes && owner);
  const [fields, shown] = await Promise.all([
    hasFields ? ownContent(settings, ask) : undefined,
    sharedContent(settings, content, ask),
  ]);
  const first = fields ? renderFields(fields, options, context) : "";
  const html = first + renderBlock({ ...shown, isAfterFields: first !== "" }, options, context);
  return { html, isWhole: !hasFields || fields !== undefined };
}
