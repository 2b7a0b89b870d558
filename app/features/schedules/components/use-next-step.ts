// A step is made within this long.
import { useRevalidator } from "@remix-run/react";
import { useEffect } from "react";

const GRACE_MS = 2500;
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** Loads the page again once a schedule on it has started or ended. */
export function useNextStep(nextInMs: number | null): void {
  const { revalidate } = useRevalidator();
  useEffect(() => {
    if (nextInMs === null) return undefined;
    const timer = setTimeout(revalidate, Math.min(Math.max(nextInMs, 0) + GRACE_MS, MAX_TIMEOUT_MS));
    return () => {
      clearTimeout(timer);
    };
  }, [nextInMs, revalidate]);
}
