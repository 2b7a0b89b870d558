import { useAppBridge } from "@shopify/app-bridge-react";
import { Badge, Button, InlineStack, Spinner, Text } from "@shopify/polaris";
import { Fragment, useState, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { callAction, failureMessage, type Action } from "~/ui/actions/call-action";
import type { Command } from "~/ui/actions/use-command";
import { LocalTime } from "~/ui/display/local-time";
import { ActionRow } from "~/ui/lists/list-card";
import type { DeliveryView } from "../deliveries.server";
import { useLiveAnswer } from "~/ui/actions/use-live-answer";

function describeAnswer({ answerStatus, answer }: DeliveryView): string {
  if (answerStatus === null) return answer ?? "";
  const isRedirect = answerStatus >= 300 && answerStatus < 400;
  const meaning = isRedirect
    ? ", a redirect, which the app doesn't follow"
    : answerStatus === 404
      ? ", so check the address"
      : "";
  return `The server answered ${answerStatus}${meaning}.`;
}

/** Sends a message by hand, and says in a toast how the server took it. */
export function useSending(action: "test-webhook" | "send-again", input: object, onSent: () => void): Command {
  const shopify = useAppBridge();
  const [isRunning, setRunning] = useState(false);
  const run = async (): Promise<void> => {
    setRunning(true);
    const outcome = await callAction<Action<object, DeliveryView | null>>(action, input);
    setRunning(false);
    const sent = outcome.status === "saved" ? outcome.result : null;
    const failure = sent?.status === "failed" ? `Not delivered. ${describeAnswer(sent)}` : failureMessage(outcome);
    shopify.toast.show(failure ?? (sent ? "Delivered" : "Trying again now"), { isError: failure !== undefined });
    onSent();
  };
  return { isRunning, run: () => void run() };
}

interface Props {
  name: string;
  /** The list is read again when it changes. */
  version: number;
  timeZone: string;
  onSent: () => void;
}

function DeliveryRow({
  name,
  delivery,
  timeZone,
  onSent,
}: Omit<Props, "version"> & { delivery: DeliveryView }): ReactElement {
  const { id, title, status, createdAt, attempts, retryAt, body, answerStatus, answer } = delivery;
  const resend = useSending("send-again", { name, id }, onSent);
  const isInLine = status === "waiting" && attempts === 0;
  return (
    <ActionRow
      action={
        !isInLine && (
          <Button accessibilityLabel={`Send again: ${title}`} loading={resend.isRunning} onClick={resend.run}>
            Send again
          </Button>
        )
      }
    >
      <InlineStack gap="200" blockAlign="center">
        <span>{title}</span>
        {status === "delivered" ? (
          <Badge tone="success">Delivered</Badge>
        ) : status === "failed" ? (
          <Badge tone="critical">Not delivered</Badge>
        ) : (
          <Badge tone={isInLine ? undefined : "warning"}>{isInLine ? "Waiting" : "Will be tried again"}</Badge>
        )}
      </InlineStack>
      <div className="item-note">
        <LocalTime at={createdAt} timeZone={timeZone} />
        {attempts > 1 && ` · ${countOf(attempts, "attempt")}`}
        {attempts > 0 && ` · ${describeAnswer(delivery)}`}
        {retryAt && attempts > 0 && (
          <>
            {" Next try: "}
            <LocalTime at={retryAt} timeZone={timeZone} />
          </>
        )}
      </div>
      <details className="item-note delivery-details">
        <summary>{answerStatus !== null && answer ? "Message and answer" : "Message"}</summary>
        {[JSON.stringify(JSON.parse(body), null, 2), ...(answerStatus !== null && answer ? [answer] : [])].map(
          (text, index) => (
            <Fragment key={index}>
              {index > 0 && <p>The server's answer:</p>}
              <pre className="stored-text" role="group" aria-label={index ? "Answer" : "Message"} tabIndex={0}>
                {text}
              </pre>
            </Fragment>
          ),
        )}
      </details>
    </ActionRow>
  );
}

export function DeliveryList({ name, version, timeZone, onSent }: Props): ReactElement {
  const { answer: deliveries, error } = useLiveAnswer<DeliveryView[]>("read-deliveries", { name }, { version });
  return (
    <>
      <Text as="h3" variant="headingXs">
        Recent messages
      </Text>
      {error && (
        <Text as="p" tone="critical">
          {error}
        </Text>
      )}
      {!deliveries && !error && <Spinner size="small" accessibilityLabel="Loading" />}
      {deliveries?.length === 0 && (
        <Text as="p" tone="subdued">
          None yet. Change some content, or send a test.
        </Text>
      )}
      <ul className="item-list deliveries" aria-label={`Recent messages to ${name}`}>
        {deliveries?.map((delivery) => (
          <DeliveryRow key={delivery.id} {...{ name, delivery, timeZone, onSent }} />
        ))}
      </ul>
    </>
  );
}
