import type { LoaderFunctionArgs } from "@remix-run/node";
import { respondToProxy } from "~/projections/storefront/proxy.server";

export function loader({ request, params }: LoaderFunctionArgs): Promise<Response> {
  return respondToProxy(request, `/${params["*"] ?? ""}`);
}

export const action = loader;
