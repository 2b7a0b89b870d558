import type { HeadersFunction } from "@remix-run/node";
import { Link, Outlet } from "@remix-run/react";
import { NavMenu } from "@shopify/app-bridge-react";
import { boundary } from "@shopify/shopify-app-remix/server";
import type { ReactElement, ReactNode } from "react";
import { DialogHost } from "~/ui/page/dialog-host";
import { ErrorPage } from "~/ui/page/error-page";
import { WhileLoading } from "~/ui/page/while-loading";
import { useFocusKeeper } from "~/ui/lists/use-focus-keeper";

export const headers: HeadersFunction = (args) => boundary.headers(args);

// This layout loads nothing. Each page's loader authenticates, since Remix runs loaders side by side.
function Frame({ children }: { children: ReactNode }): ReactElement {
  useFocusKeeper();
  return (
    <>
      <NavMenu>
        <Link to="/app" rel="home">
          Home
        </Link>
        <Link to="/app/globals">Content</Link>
        <Link to="/app/owners/product">Products</Link>
        <Link to="/app/activity">Activity</Link>
        <Link to="/app/advanced">Advanced</Link>
      </NavMenu>
      <WhileLoading>{children}</WhileLoading>
      <DialogHost />
    </>
  );
}

export default function App(): ReactElement {
  return (
    <Frame>
      <Outlet />
    </Frame>
  );
}

export function ErrorBoundary(): ReactElement {
  return (
    <Frame>
      <ErrorPage />
    </Frame>
  );
}
