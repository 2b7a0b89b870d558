import { isObject, type JsonObject } from "~/model/json";
import { pageSettings, whenParsed } from "./page-settings";

const STORAGE_KEY = "global-fields";
const KEPT_ANSWERS = 8;
const TIMEOUT_MS = 6000;

const asked = new Map<string, Promise<JsonObject | undefined>>();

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

async function fetchOrRecall(url: string, parts: string[]): Promise<JsonObject | undefined> {
  const isWhole = (answer: unknown): answer is JsonObject =>
    isObject(answer) && parts.every((part) => isObject(answer[part]));
  try {
    const answer: unknown = await (await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) })).json();
    if (isWhole(answer)) {
      keep(url, answer);
      return answer;
    }
  } catch {
    // Offline, timed out, or a page in place of JSON, as behind a store's password.
  }
  const kept = keptAnswers().find(([keptUrl]) => keptUrl === url)?.[1];
  return isWhole(kept) ? kept : undefined;
}

/** Asks once per page. An answer counts if it has all of `parts`; failing that, the last one that did. */
export async function askProxy(
  route: string,
  params: Record<string, string>,
  parts: string[],
): Promise<JsonObject | undefined> {
  await whenParsed;
  const { proxyPath, locale } = pageSettings();
  const url = `${proxyPath}/${route}?${String(new URLSearchParams({ ...params, ...(locale && { locale }) }))}`;
  const answer = asked.get(url) ?? fetchOrRecall(url, parts);
  asked.set(url, answer);
  return answer;
}
