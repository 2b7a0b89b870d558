import { useCallback, useEffect, useRef } from "react";

/** A function that never changes and calls the latest `handler`, so that a memoised component needn't render for it. */
export function useStable<Args extends unknown[], Result>(
  handler: (...args: Args) => Result,
): (...args: Args) => Result {
  const latest = useRef(handler);
  useEffect(() => {
    latest.current = handler;
  });
  return useCallback((...args) => latest.current(...args), []);
}
