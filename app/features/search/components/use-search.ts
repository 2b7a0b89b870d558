import { useEffect, useReducer, useState } from "react";
import type { Outcome } from "~/model/base/errors";
import { isUnfinished } from "~/model/base/job";
import { callAction, failureMessage } from "~/ui/actions/call-action";
import type { runSearch } from "../search-actions.server";
import type { SearchAnswer } from "../search.server";

const TYPING_PAUSE_MS = 350;
const BUILDING_POLL_MS = 1000;

export interface SearchQuery {
  find: string;
  replace?: string;
  matchCase: boolean;
  wholeWords: boolean;
}

export interface Search {
  /** The latest one, which may be for what was typed before. */
  answer?: SearchAnswer;
  isCurrent: boolean;
  isLoading: boolean;
  failure?: string;
  showMore: () => void;
  repeat: () => void;
}

const ask = (query: string, after?: string): Promise<Outcome<SearchAnswer>> =>
  callAction<typeof runSearch>("search", { ...(JSON.parse(query) as SearchQuery), skip: [], after });

/** Searches after each pause in typing, and again and again while the index is being built. */
export function useSearch(typed: SearchQuery): Search {
  const query = typed.find.trim() === "" ? "" : JSON.stringify(typed);
  const [result, setResult] = useState<{ query: string; answer?: SearchAnswer; failure?: string }>({ query: "" });
  const [isExtending, setExtending] = useState(false);
  const [round, repeat] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    if (query === "") return undefined;
    let isWanted = true;
    const search = async (): Promise<void> => {
      const outcome = await ask(query);
      if (!isWanted) return;
      const answer = outcome.status === "saved" ? outcome.result : undefined;
      setResult({ query, answer, failure: failureMessage(outcome) });
      if (answer?.job && isUnfinished(answer.job)) timer = setTimeout(() => void search(), BUILDING_POLL_MS);
    };
    let timer = setTimeout(() => void search(), TYPING_PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [query, round]);

  const extend = async ({ matches, next }: SearchAnswer): Promise<void> => {
    setExtending(true);
    const outcome = await ask(query, next ?? undefined);
    setExtending(false);
    const known = new Set(matches.map(({ id }) => id));
    const longer = outcome.status === "saved" && {
      ...outcome.result,
      matches: [...matches, ...outcome.result.matches.filter(({ id }) => !known.has(id))],
    };
    setResult((now) =>
      now === result ? { query, answer: longer || now.answer, failure: failureMessage(outcome) } : now,
    );
  };
  const isCurrent = result.query === query;
  return {
    ...(query !== "" && { answer: result.answer, failure: isCurrent ? result.failure : undefined }),
    isCurrent,
    isLoading: query !== "" && (!isCurrent || isExtending),
    showMore: () => {
      if (result.answer) void extend(result.answer);
    },
    repeat,
  };
}
