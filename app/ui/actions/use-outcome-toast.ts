import { useNavigate } from "@remix-run/react";
import { useAppBridge } from "@shopify/app-bridge-react";
import type { Outcome } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { callAction, failureMessage, followJob, type Action } from "./call-action";

const LONG_TOAST_MS = 10_000;

export function startUndo(id: string): Promise<Outcome<JobView>> {
  return callAction<Action<{ id: string }, JobView>>("undo-job", { id });
}

/** Shows how a change went. One that removed something offers Undo. */
export function useOutcomeToast(): (outcome: Outcome<unknown>, message: string) => void {
  const shopify = useAppBridge();
  const navigate = useNavigate();
  const undo = async (changeId: string): Promise<void> => {
    const started = await startUndo(changeId);
    const failure = started.status === "saved" ? await followJob(started.result) : started;
    if (failure?.status === "withdrawn") return;
    shopify.toast.show((failure && failureMessage(failure)) ?? "Undone", { isError: failure !== undefined });
    // The address of a page that the admin has just launched holds only that launch's token.
    const search = location.search.includes("id_token=") ? "" : location.search;
    if (!failure) navigate(location.pathname + search, { replace: true });
  };
  return (outcome, message) => {
    const { changeId, warning } = outcome.status === "saved" ? outcome : {};
    shopify.toast.show(warning ? `${message}. ${warning}` : message, {
      isError: outcome.status !== "saved" || warning !== undefined,
      ...((changeId ?? warning) && { duration: LONG_TOAST_MS }),
      ...(changeId && { action: "Undo", onAction: () => void undo(changeId) }),
    });
  };
}
