import { Links, Outlet, Scripts, useLocation, useRouteLoaderData } from "@remix-run/react";
import polarisStyles from "@shopify/polaris/build/esm/styles.css?url";
import { AppProvider } from "@shopify/shopify-app-remix/react";
import type { ReactElement, ReactNode } from "react";
import adminStyles from "./admin.css?url";
import { config } from "./platform/runtime/config.server";

export { ErrorPage as ErrorBoundary } from "./ui/page/error-page";

export function loader(): { apiKey: string } {
  return { apiKey: config.SHOPIFY_API_KEY };
}

export const shouldRevalidate = (): boolean => false;

export function Layout({ children }: { children: ReactNode }): ReactElement {
  const apiKey = useRouteLoaderData<typeof loader>("root")?.apiKey ?? "";
  const isEmbedded = useLocation().pathname.startsWith("/app") && apiKey !== "";
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Global Fields</title>
        {/* Shopify wants App Bridge before every other script, and the library's provider would put it in the body. */}
        {isEmbedded && (
          <script
            src="https://cdn.shopify.com/shopifycloud/app-bridge.js"
            data-api-key={apiKey}
            suppressHydrationWarning
          />
        )}
        <link rel="icon" href="data:," />
        <link
          rel="stylesheet"
          href="https://cdn.shopify.com/static/fonts/inter/v4/styles.css"
          suppressHydrationWarning
        />
        <link rel="stylesheet" href={polarisStyles} />
        <link rel="stylesheet" href={adminStyles} />
        <Links />
      </head>
      <body>
        <AppProvider apiKey={apiKey} isEmbeddedApp={false}>
          {children}
        </AppProvider>
        <Scripts />
      </body>
    </html>
  );
}

export default function Root(): ReactElement {
  return <Outlet />;
}
