import { useEffect, useState, type ReactElement } from "react";

/** The server doesn't know the reader's time zone, so it gives UTC until the browser takes over. */
export function LocalTime({ at }: { at: string }): ReactElement {
  const [local, setLocal] = useState<string>();
  useEffect(() => {
    setLocal(new Date(at).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" }));
  }, [at]);
  return <time dateTime={at}>{local ?? `${at.slice(0, 16).replace("T", " ")} UTC`}</time>;
}
