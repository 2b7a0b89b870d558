import type { LoaderFunctionArgs } from "@remix-run/node";
import { guideResponse } from "~/features/home/guide.server";

export function loader({ params }: LoaderFunctionArgs): Response {
  return guideResponse(params["*"] ?? "");
}
