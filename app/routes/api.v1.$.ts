import type { LoaderFunctionArgs } from "@remix-run/node";
import { respondToApi } from "~/features/api/dispatch.server";

export const loader = ({ request }: LoaderFunctionArgs): Promise<Response> => respondToApi(request);
export const action = loader;
