// Safari allows only so many changes of the address in a short time.
import { useEffect } from "react";

const PAUSE_MS = 300;

/** Keeps a page's state in its address, without the empty values. It is no navigation, so nothing loads or asks. */
export function useAddress(state: Record<string, string>): void {
  const query = queryOf(state);
  useEffect(() => {
    const { pathname } = location;
    const timer = setTimeout(() => {
      if (location.pathname === pathname) history.replaceState(history.state, "", query ? `?${query}` : pathname);
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
    };
  }, [query]);
}

export function queryOf(state: Record<string, string>): string {
  return new URLSearchParams(Object.entries(state).filter(([, value]) => value !== "")).toString();
}
