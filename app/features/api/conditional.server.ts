import { Conflict, Refusal } from "~/model/base/errors";

const outdated = (): Refusal =>
  new Refusal(412, "precondition_failed", "This has changed since that ETag was given. Read it again.", "If-Match");

export function withETag(body: Record<string, unknown> & { version: string }): Response {
  return Response.json(body, { headers: { ETag: `"${body.version}"`, "Cache-Control": "no-store" } });
}

/** Runs `write` only if the request is based on `version`. A compressing proxy may have marked the tag as weak. */
export async function ifMatching<Result>(
  request: Request,
  version: string,
  write: () => Promise<Result>,
): Promise<Result> {
  const header = request.headers.get("If-Match");
  if (header === null)
    throw new Refusal(
      428,
      "precondition_required",
      "Send the ETag that this is based on as If-Match, or *.",
      "If-Match",
    );
  const tags = header.split(",").map((tag) => tag.trim().replace(/^W\//, "").replaceAll('"', ""));
  if (!tags.includes(version) && !tags.includes("*")) throw outdated();
  return write().catch((error: unknown) => {
    throw error instanceof Conflict ? outdated() : error;
  });
}
