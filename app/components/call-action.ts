import type { Outcome } from "~/model/errors";

interface TypedAction {
  types?: { input: unknown; result: unknown };
}

type Types<Action extends TypedAction> = NonNullable<Action["types"]>;

/**
 * A plain fetch, to which App Bridge adds the session token. A Remix submission that fails would replace the page
 * with an error, and the merchant's typing with it.
 */
export async function callAction<Action extends TypedAction>(
  name: string,
  input: Types<Action>["input"],
): Promise<Outcome<Types<Action>["result"]>> {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(`/actions/${name}`, { method: "POST", headers, body: JSON.stringify(input) });
    return (await response.json()) as Outcome<Types<Action>["result"]>;
  } catch {
    return { status: "failed", message: "The app can't be reached. Check your connection and try again." };
  }
}

/** For a change that has no form to show its errors in. */
export function failureMessage(outcome: Outcome<unknown>): string | undefined {
  if (outcome.status === "invalid") return Object.values(outcome.errors).join(" ");
  if (outcome.status === "conflict") return "This was changed somewhere else. Reload the page.";
  return outcome.status === "failed" ? outcome.message : undefined;
}
