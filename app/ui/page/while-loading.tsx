import { useLocation, useNavigation } from "@remix-run/react";
import { useAppBridge } from "@shopify/app-bridge-react";
import { Card, SkeletonBodyText, SkeletonPage } from "@shopify/polaris";
import { useEffect, useState, useSyncExternalStore, type ReactElement, type ReactNode } from "react";

// A skeleton that flashes by is worse than none.
const SKELETON_DELAY_MS = 300;

const subscribeToNothing = () => (): void => undefined;

/** Runs the admin's loading bar during navigation, and shows a skeleton when the next page is slow. */
export function WhileLoading({ children }: { children: ReactNode }): ReactElement {
  const shopify = useAppBridge();
  const { pathname } = useLocation();
  const { location: next } = useNavigation();
  const isLoading = next !== undefined;
  const isChangingPage = isLoading && next.pathname !== pathname;
  const [isSlow, setSlow] = useState(false);

  useEffect(() => {
    shopify.loading(isLoading);
    const timer = isLoading ? setTimeout(setSlow, SKELETON_DELAY_MS, true) : undefined;
    return () => {
      clearTimeout(timer);
      setSlow(false);
      shopify.loading(false);
    };
  }, [isLoading, shopify]);

  // Remix's scroll restoration needs session storage, which browsers may deny to a framed app.
  useEffect(() => {
    window.scrollTo({ top: 0 });
  }, [pathname]);

  // What is typed before React has taken over would be lost.
  const isInteractive = useSyncExternalStore(
    subscribeToNothing,
    () => true,
    () => false,
  );
  const showsSkeleton = isSlow && isChangingPage;
  return (
    <>
      {showsSkeleton && (
        <SkeletonPage primaryAction>
          <Card>
            <SkeletonBodyText lines={6} />
          </Card>
        </SkeletonPage>
      )}
      <main hidden={showsSkeleton}>
        <fieldset className="page-controls" role="presentation" disabled={!isInteractive}>
          {children}
        </fieldset>
      </main>
    </>
  );
}
