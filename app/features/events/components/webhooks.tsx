import { Button, Link } from "@shopify/polaris";
import { useReducer, useState, type ReactElement } from "react";
import { ListCard } from "~/ui/lists/list-card";
import type { WebhookView } from "../endpoints.server";
import { useLiveAnswer } from "~/ui/actions/use-live-answer";
import { WebhookDialog } from "./webhook-dialog";
import { WebhookItem } from "./webhook-item";

export function Webhooks({ initial, timeZone }: { initial: WebhookView[]; timeZone: string }): ReactElement {
  const [version, onChanged] = useReducer((count: number) => count + 1, 0);
  const isUsed = initial.length > 0 || version > 0;
  const { answer: webhooks = initial } = useLiveAnswer<WebhookView[]>("read-webhooks", isUsed ? {} : null, { version });
  const [isAdding, setAdding] = useState(false);
  const [added, setAdded] = useState<{ name: string; secret?: string }>();
  const note = (
    <>
      {webhooks.length === 0 && "No webhooks yet. "}A webhook tells another system, such as a website or a search index,
      each time your content changes, and which products that affects.{" "}
      <Link url="/help/webhooks.md" target="_blank">
        Learn about webhooks
      </Link>
    </>
  );
  const add = (
    <Button
      onClick={() => {
        setAdding(true);
      }}
    >
      Add webhook
    </Button>
  );
  return (
    <>
      <ListCard title="Webhooks" note={note} action={add}>
        {webhooks.map((webhook) => (
          <WebhookItem
            key={webhook.name}
            {...{ webhook, version, timeZone, onChanged }}
            firstSecret={webhook.name === added?.name ? added.secret : undefined}
          />
        ))}
      </ListCard>
      {isAdding && (
        <WebhookDialog
          onSaved={(saved) => {
            setAdded(saved);
            onChanged();
          }}
          onClose={() => {
            setAdding(false);
          }}
        />
      )}
    </>
  );
}
