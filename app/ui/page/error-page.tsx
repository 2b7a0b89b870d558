import { isRouteErrorResponse, useRevalidator, useRouteError } from "@remix-run/react";
import { Banner, Page } from "@shopify/polaris";
import type { ReactElement } from "react";
import { isObject } from "~/model/base/json";

export function ErrorPage(): ReactElement {
  const error = useRouteError();
  const { revalidate, state } = useRevalidator();
  const response = isRouteErrorResponse(error) ? error : undefined;
  const data: unknown = response?.data;
  const isMissing = response?.status === 404;
  const fallback = isMissing ? "There is no page at this address." : "Check your connection and try again.";
  const retry = { content: "Try again", loading: state === "loading", onAction: revalidate };
  return (
    <Page narrowWidth>
      <Banner
        tone={isMissing ? "warning" : "critical"}
        title={isMissing ? "Not found" : "This page couldn't be loaded"}
        action={isMissing ? { content: "Go to the home page", url: "/app" } : retry}
      >
        {isObject(data) && typeof data.message === "string" ? data.message : fallback}
      </Banner>
    </Page>
  );
}
