import type { Refusal } from "~/model/base/errors";
import { UNREACHABLE, type ActionFailure } from "./call-action";

/** A request to the developer API, to which App Bridge adds the session token. */
export async function callApi(
  path: string,
  init?: RequestInit,
): Promise<Response | (ActionFailure & { choices?: string[] })> {
  try {
    const response = await fetch(`/api/v1/${path}`, init);
    if (response.ok) return response;
    const { error } = (await response.json()) as { error: Pick<Refusal, "message" | "place" | "choices"> };
    return { status: "invalid", errors: { [error.place ?? ""]: error.message }, choices: error.choices };
  } catch {
    return UNREACHABLE;
  }
}
