import { Link } from "@remix-run/react";
import { createContext, useContext, useEffect, useState, type ReactElement, type ReactNode } from "react";
import { own } from "~/model/base/json";
import { callAction } from "~/ui/actions/call-action";
import type { readUsage, UsageSummary } from "../usage-summary.server";

const POLL_MS = 1000;
const UsageContext = createContext<UsageSummary | undefined>(undefined);

interface ProviderProps {
  /** The global whose rows are counted too. */
  name?: string;
  /** Counts are fetched again when it changes. */
  version?: string | null;
  children: ReactNode;
}

/** Fetched after the page, which so never waits for a large store to be counted. */
export function UsageProvider({ name, version, children }: ProviderProps): ReactElement {
  const [usage, setUsage] = useState<UsageSummary>();
  useEffect(() => {
    let isWanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const read = async (): Promise<void> => {
      const outcome = await callAction<typeof readUsage>("read-usage", { name });
      if (!isWanted) return;
      const summary: UsageSummary = outcome.status === "saved" ? outcome.result : { status: "unknown", users: {} };
      setUsage(summary);
      if (summary.status === "counting") timer = setTimeout(() => void read(), POLL_MS);
    };
    void read();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [name, version]);
  return <UsageContext.Provider value={usage}>{children}</UsageContext.Provider>;
}

interface Props {
  name: string;
  /** A row's id, or empty for those that show all rows. */
  row?: string;
  /** For a section's field, which shows with its rows without being picked itself. */
  isQuiet?: boolean;
}

/** It takes its place before the count arrives, so that nothing moves. */
export function UsedBy({ name, row, isQuiet }: Props): ReactElement {
  const usage = useContext(UsageContext);
  const users = own(usage?.users, row === undefined ? name : `${name}/${row}`);
  const url = `/app/usage/${encodeURIComponent(name)}${row === undefined ? "" : `?row=${encodeURIComponent(row)}`}`;
  const withoutCount = {
    ready: "",
    counting: "Counting uses…",
    unknown: <Link to="/app/health">Uses not counted</Link>,
  };
  const withAll = row ? own(usage?.users, `${name}/`) : undefined;
  const unused = isQuiet || row === "" || withAll ? "" : "Not on any product";
  const withoutUsers = users === "" ? unused : row === undefined && usage && withoutCount[usage.status];
  return (
    <span className="used-by">
      {users ? (
        <Link to={url}>
          {row === "" ? "All rows are on" : "On"} {users}
        </Link>
      ) : (
        withoutUsers
      )}
      {withAll && `${users ? ", and with" : "With"} all rows on ${withAll}`}
    </span>
  );
}
