import { useAppBridge } from "@shopify/app-bridge-react";

/** Has the admin ask the merchant, and gives whether they agreed. */
export function useAccessRequest(): (accessScope: string) => Promise<boolean> {
  const shopify = useAppBridge();
  return (accessScope) =>
    shopify.scopes.request([accessScope]).then(
      ({ result }) => result === "granted-all",
      () => false,
    );
}
