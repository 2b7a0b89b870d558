import { useBlocker } from "@remix-run/react";
import { useAppBridge } from "@shopify/app-bridge-react";
import { useEffect } from "react";
import { useStable } from "../actions/use-stable";

/** The admin guards its own links. This has it ask about the app's links and the back button too. */
export function useLeaveGuard(hasUnsavedChanges: () => boolean): void {
  const shopify = useAppBridge();
  const blocker = useBlocker(useStable(hasUnsavedChanges));
  useEffect(() => {
    if (blocker.state !== "blocked") return undefined;
    let isCurrent = true;
    shopify.saveBar.leaveConfirmation().then(
      () => {
        if (isCurrent) blocker.proceed();
      },
      () => {
        if (isCurrent) blocker.reset();
      },
    );
    return () => {
      isCurrent = false;
    };
  }, [blocker, shopify]);
}
