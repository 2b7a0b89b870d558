import { useEffect, useState } from "react";
import type { PickRequest } from "~/model/field-types/contracts/input-services";
import { callAction, failureMessage } from "~/ui/actions/call-action";
import type { findResources, FoundResources } from "../pickers.server";

const TYPING_PAUSE_MS = 250;

interface Question {
  text: string;
  after: string | null;
}

export interface ResourceSearch extends FoundResources {
  text: string;
  isLoading: boolean;
  failure: string | undefined;
  setText: (text: string) => void;
  /** Loads the next page, or tries again after a failure. */
  proceed: () => void;
}

export function useResourceSearch({ kind, metaobjectType, imagesOnly }: PickRequest): ResourceSearch {
  const [question, setQuestion] = useState<Question>({ text: "", after: null });
  const [found, setFound] = useState<FoundResources & { answers?: Question; failure?: string }>({
    resources: [],
    more: null,
  });
  useEffect(() => {
    let isCurrent = true;
    const ask = async (): Promise<void> => {
      const outcome = await callAction<typeof findResources>("find-resources", {
        kind,
        metaobjectType,
        imagesOnly,
        ...question,
      });
      if (!isCurrent) return;
      const page = outcome.status === "saved" ? outcome.result : { resources: [], more: question.after };
      const failure = failureMessage(outcome);
      setFound(({ resources }) => ({
        more: page.more,
        resources: [...(question.after ? resources : []), ...page.resources],
        answers: question,
        failure,
      }));
    };
    const timer = setTimeout(() => void ask(), question.text && !question.after ? TYPING_PAUSE_MS : 0);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [kind, metaobjectType, imagesOnly, question]);

  return {
    resources: found.resources,
    more: found.more,
    failure: found.failure,
    text: question.text,
    isLoading: found.answers !== question,
    setText: (text) => {
      setQuestion({ text: text.slice(0, 255), after: null });
    },
    proceed: () => {
      setQuestion({ text: question.text, after: found.more });
    },
  };
}
