import { useRevalidator } from "@remix-run/react";
import { useEffect } from "react";

const POLL_MS = 1000;

/** Loads the page's data again each second, for as long as something is awaited. */
export function useRefreshWhile(isAwaited: boolean): void {
  const { revalidate } = useRevalidator();
  useEffect(() => {
    const timer = isAwaited ? setInterval(revalidate, POLL_MS) : undefined;
    return () => {
      clearInterval(timer);
    };
  }, [isAwaited, revalidate]);
}
