import { redirect, type LoaderFunctionArgs } from "@remix-run/node";
import { Page } from "@shopify/polaris";
import type { ReactElement } from "react";
import { EmptyCard } from "~/ui/page/empty-card";

export function loader({ request }: LoaderFunctionArgs): Response | null {
  const { search, searchParams } = new URL(request.url);
  return searchParams.has("shop") ? redirect(`/app${search}`) : null;
}

export default function OutsideTheAdmin(): ReactElement {
  return (
    <Page narrowWidth>
      <EmptyCard heading="Global Fields runs inside Shopify">Open it from Apps in your store's admin.</EmptyCard>
    </Page>
  );
}
