import { Link } from "@remix-run/react";
import { Button } from "@shopify/polaris";
import {
  createContext,
  useContext,
  useEffect,
  useMemo,
  useReducer,
  useState,
  type ReactElement,
  type ReactNode,
} from "react";
import { own } from "~/model/base/json";
import { THEME_ACCESS } from "~/model/base/resource";
import { callAction } from "~/ui/actions/call-action";
import { useAccessRequest } from "~/ui/actions/use-access-request";
import type { readUsage, UsageSummary } from "../usage-summary.server";
import { useActiveBlocks } from "./use-active-blocks";

const POLL_MS = 1000;

interface Usage extends UsageSummary {
  /** The theme has a block that names some content, and the app may not read which. */
  isThemeUnknown: boolean;
  readAgain: () => void;
}

const UsageContext = createContext<Usage | undefined>(undefined);

interface ProviderProps {
  /** The global whose rows are counted too. */
  name?: string;
  /** Counts are fetched again when it changes. */
  version?: string | null;
  children: ReactNode;
}

/** Fetched after the page, which so never waits for a large store to be counted. */
export function UsageProvider({ name, version, children }: ProviderProps): ReactElement {
  const [summary, setSummary] = useState<UsageSummary>();
  const [readings, readAgain] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    let isWanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const read = async (): Promise<void> => {
      const outcome = await callAction<typeof readUsage>("read-usage", { name });
      if (!isWanted) return;
      const next: UsageSummary =
        outcome.status === "saved" ? outcome.result : { status: "unknown", users: {}, theme: {} };
      setSummary(next);
      if (next.status === "counting") timer = setTimeout(() => void read(), POLL_MS);
    };
    void read();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [name, version, readings]);
  const mayName = useActiveBlocks()?.some(({ handle }) => handle !== "references" && handle !== "card");
  const usage = useMemo(
    () =>
      summary && mayName !== undefined
        ? { ...summary, readAgain, isThemeUnknown: mayName && !summary.theme }
        : undefined,
    [summary, mayName],
  );
  return <UsageContext.Provider value={usage}>{children}</UsageContext.Provider>;
}

/** What the theme's blocks do with a global. Nothing where the app may not read the theme. */
export function useThemeBlocks(
  name: string,
): { emptyBlocks: string[]; isNamedInBar: boolean; isLeftOut: boolean } | undefined {
  const blocks = useContext(UsageContext)?.blocks;
  return (
    blocks && { ...blocks, isNamedInBar: blocks.namedInBar.includes(name), isLeftOut: blocks.leftOut.includes(name) }
  );
}

function CheckTheme({ onAllowed }: { onAllowed: () => void }): ReactElement {
  const requestAccess = useAccessRequest();
  return (
    <Button variant="plain" onClick={() => void requestAccess(THEME_ACCESS).then(onAllowed)}>
      Is it in your theme?
    </Button>
  );
}

interface Props {
  name: string;
  /** A row's id, or empty for those that show all rows. */
  row?: string;
  /** For a section's field, which shows with its rows without being picked itself. */
  isQuiet?: boolean;
  /** Offers to read the theme even for content that is on products, since a block may leave it out. */
  mayAsk?: boolean;
}

function withoutUsers(usage: Usage, { name, row, isQuiet }: Props): ReactNode {
  if (usage.status !== "ready")
    return (
      row === undefined &&
      (usage.status === "counting" ? "Counting uses…" : <Link to="/app/health">Uses not counted</Link>)
    );
  const isNew = own(usage.users, row === undefined ? name : `${name}/${row}`) === undefined;
  if (isNew || isQuiet || row === "" || own(usage.theme ?? {}, name) || (row && own(usage.users, `${name}/`)))
    return null;
  if (usage.isThemeUnknown) return row === undefined && <CheckTheme onAllowed={usage.readAgain} />;
  return "Not on any product";
}

/** It takes its place before the count arrives, so that nothing moves. */
export function UsedBy(props: Props): ReactElement {
  const { name, row } = props;
  const usage = useContext(UsageContext);
  const users = own(usage?.users, row === undefined ? name : `${name}/${row}`);
  const url = `/app/usage/${encodeURIComponent(name)}${row === undefined ? "" : `?row=${encodeURIComponent(row)}`}`;
  const withAll = row ? own(usage?.users, `${name}/`) : undefined;
  const places = row === undefined && own(usage?.theme ?? {}, name);
  return (
    <span className="used-by">
      {users ? (
        <Link to={url}>
          {row === "" ? "All rows are on" : "On"} {users}
        </Link>
      ) : (
        usage && withoutUsers(usage, props)
      )}
      {withAll && `${users ? ", and with" : "With"} all rows on ${withAll}`}
      {users && props.mayAsk && usage?.theme === null && (
        <span className="theme-use">
          <CheckTheme onAllowed={usage.readAgain} />
        </span>
      )}
      {places && <span className="theme-use">{places}</span>}
    </span>
  );
}
