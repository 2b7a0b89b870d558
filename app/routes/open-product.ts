import { redirect, type LoaderFunction } from "@remix-run/node";

// The admin link adds the product's id to the query. The rest of the query signs the merchant in at the next page.
export const loader: LoaderFunction = ({ request }) => {
  const { search, searchParams } = new URL(request.url);
  return redirect(`/app/owners/product${/\/\d+$/.exec(`/${searchParams.get("id") ?? ""}`)?.[0] ?? ""}${search}`);
};
