import { isObject, parseJson, type JsonObject } from "~/model/base/json";
import { failureOf, type Failure } from "./failure";
import { pageSettings, preview, whenParsed } from "./page-settings";

const STORAGE_KEY = "global-fields";
const KEPT_ANSWERS = 8;
const TIMEOUT_MS = 6000;

/** After a failure, `answer` is the last good one, if there is any. */
interface ProxyResult {
  answer?: JsonObject;
  failure?: Failure;
}

/** What this page has asked for. */
export const asked = new Map<string, Promise<ProxyResult>>();

// Storage can be switched off, full, or hold anything.
function keptAnswers(): [string, unknown][] {
  try {
    return Object.entries(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "") as object);
  } catch {
    return [];
  }
}

function keep(url: string, answer: JsonObject): void {
  const others = keptAnswers().filter(([keptUrl]) => keptUrl !== url);
  try {
    localStorage.setItem(
      STORAGE_KEY,
      JSON.stringify(Object.fromEntries([...others.slice(1 - KEPT_ANSWERS), [url, answer]])),
    );
  } catch {
    // Then there is no answer to fall back on.
  }
}

async function fetchOrRecall(url: string, parts: string[]): Promise<ProxyResult> {
  const isWhole = (answer: unknown): answer is JsonObject =>
    isObject(answer) && parts.every((part) => isObject(answer[part]));
  let failure: Failure = "network";
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    const answer = parseJson(await response.text());
    if (isWhole(answer)) {
      if (!preview) keep(url, answer);
      return { answer };
    }
    failure = failureOf(response, answer);
  } catch {
    // Offline, or timed out.
  }
  const kept = keptAnswers().find(([keptUrl]) => keptUrl === url)?.[1];
  return { answer: isWhole(kept) ? kept : undefined, failure };
}

/** A translation tool may have rewritten the setting that holds the path. Where there is no proxy, the next is tried. */
async function askAt([path = "", ...others]: string[], request: string, parts: string[]): Promise<ProxyResult> {
  const result = await fetchOrRecall(path + request, parts);
  return result.failure === "missing" && others[0] ? askAt(others, request, parts) : result;
}

/** Asks once per page. An answer counts if it has all of `parts`; failing that, the last one that did. */
export async function askProxy(route: string, params: Record<string, string>, parts: string[]): Promise<ProxyResult> {
  await whenParsed;
  const { proxyPaths, locale, country } = pageSettings();
  const query = { ...params, ...(locale && { locale }), ...(country && { country }), ...(preview && { preview }) };
  const request = `/${route}?${String(new URLSearchParams(query))}`;
  const answer = asked.get(request) ?? askAt(proxyPaths, request, parts);
  asked.set(request, answer);
  return answer;
}
