import { useEffect, useState, type ReactElement } from "react";
import { TIME_FORMAT } from "./time-format";

/** The server doesn't know the reader's time zone, so it gives UTC until the browser takes over. */
export function LocalTime({ at }: { at: string }): ReactElement {
  const [local, setLocal] = useState<string>();
  useEffect(() => {
    setLocal(new Date(at).toLocaleString("en", TIME_FORMAT));
  }, [at]);
  return <time dateTime={at}>{local ?? `${at.slice(0, 16).replace("T", " ")} UTC`}</time>;
}
