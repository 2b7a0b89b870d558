import { isObject, type Json, type JsonObject } from "~/model/base/json";
import {
  findField,
  isColumn,
  resolveReferences,
  type PublicContent,
  type Resolved,
} from "~/model/content/public/resolve";
import { askProxy } from "./ask-proxy";
import type { Failure } from "./failure";
import { renderValue } from "~/model/render/render-value";
import { pageSettings } from "./page-settings";
import { toElements } from "./to-elements";

export interface Config extends PublicContent {
  /** Null where neither the proxy nor an earlier answer was to be had. */
  version: string | null;
}

let loaded: Config | undefined;

export async function loadConfig(): Promise<{ content?: Config; failure?: Failure }> {
  const { answer, failure } = await askProxy("config", { include: "definitions" }, [
    "fields",
    "sections",
    "definitions",
  ]);
  loaded = answer as Config | undefined;
  return { content: loaded, failure };
}

export async function config(defaults?: Partial<PublicContent>): Promise<Config> {
  return (await loadConfig()).content ?? { version: null, fields: {}, sections: {}, definitions: {}, ...defaults };
}

/** Given an owner's references, resolves them here. Given handles by scope, asks the proxy. */
export async function references(source: unknown, defaults?: JsonObject): Promise<Resolved[] | JsonObject> {
  const given = isObject(source) && "references" in source ? source.references : source;
  if (!isObject(given)) return Array.isArray(given) ? resolveReferences(await config(), given) : [];
  const handles = Object.entries(given).map(
    ([scope, names]) => [scope, [names].flat().filter((name) => typeof name !== "object")] as const,
  );
  const params = Object.fromEntries(handles.map(([scope, names]) => [scope, names.join()]));
  const unknown = handles.map(
    ([scope, names]) => [scope, Object.fromEntries(names.map((name) => [String(name), null]))] as const,
  );
  const { answer } = await askProxy("references", params, Object.keys(params));
  return answer ?? { ...Object.fromEntries(unknown), ...defaults };
}

export function render(name: string, value: Json | undefined): HTMLElement | "" {
  try {
    const definition = findField(loaded, name);
    const isList = isColumn(loaded, definition) && Array.isArray(value);
    const html = renderValue({ ...definition, ...(isList && { repeatable: true }) }, value, pageSettings());
    return (html && toElements(html)[0]) ?? "";
  } catch {
    return "";
  }
}
