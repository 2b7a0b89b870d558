import { useEffect, useState, type ReactElement, type ReactNode } from "react";
import { provideDialogs } from "../actions/call-action";
import { JobDialog } from "../jobs/job-dialog";
import { QuestionDialog } from "../dialogs/question-dialog";

/** Shows the questions and jobs that any action runs into. */
export function DialogHost(): ReactNode {
  const [dialog, setDialog] = useState<ReactElement>();
  useEffect(() => {
    const show = <Result,>(render: (close: (result: Result) => void) => ReactElement): Promise<Result> =>
      new Promise<Result>((resolve) => {
        setDialog(render(resolve));
      }).finally(() => {
        setDialog(undefined);
      });
    provideDialogs({
      ask: (question) => show((close) => <QuestionDialog key={question.id} question={question} onClose={close} />),
      follow: (job) => show((close) => <JobDialog key={job.id} job={job} onClose={close} />),
    });
    return () => {
      provideDialogs(undefined);
    };
  }, []);
  return dialog;
}
