import type { ActionFunction } from "@remix-run/node";

// Admin extensions run on Shopify's origin. They send a session token, never a cookie.
const CORS_HEADERS = {
  "Access-Control-Allow-Origin": "https://extensions.shopifycdn.com",
  "Access-Control-Allow-Methods": "POST",
  "Access-Control-Allow-Headers": "Authorization, Content-Type",
  "Access-Control-Max-Age": "7200",
};

export function preflight(): Response {
  return new Response(null, { status: 204, headers: CORS_HEADERS });
}

/** Lets an admin extension read an action's answers, refusals included. */
export function forExtensions(action: ActionFunction): ActionFunction {
  return async (args) => {
    const answer: unknown = await Promise.resolve(action(args)).catch((thrown: unknown) => thrown);
    if (!(answer instanceof Response)) throw answer;
    const response = new Response(answer.body, answer);
    for (const [name, value] of Object.entries(CORS_HEADERS)) response.headers.set(name, value);
    return response;
  };
}
