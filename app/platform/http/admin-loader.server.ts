import type { LoaderFunctionArgs } from "@remix-run/node";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { asMerchant, describeFailure } from "./as-merchant.server";
import { loadPage } from "../runtime/give-way.server";

export interface PageRequest {
  params: LoaderFunctionArgs["params"];
  search: URLSearchParams;
}

export function adminLoader<Data>(
  load: (admin: Admin, place: PageRequest) => Promise<Data>,
): (args: LoaderFunctionArgs) => Promise<Data> {
  return ({ request, params }) =>
    asMerchant(request, (admin) =>
      loadPage(admin.shop, load(admin, { params, search: new URL(request.url).searchParams })),
    ).catch((error: unknown) => {
      const { status, message } = describeFailure(error);
      throw Response.json({ message }, { status });
    });
}
