import { useRevalidator } from "@remix-run/react";
import { Banner } from "@shopify/polaris";
import type { ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import type { createMissingDefinitions } from "~/store/sync-definitions.server";
import { callAction } from "~/ui/actions/call-action";
import { useCommand } from "~/ui/actions/use-command";

const MAX_NAMED = 5;

export function MissingDefinitions({ keys }: { keys: string[] }): ReactElement {
  const { revalidate } = useRevalidator();
  const repair = useCommand(() => callAction<typeof createMissingDefinitions>("repair-definitions", {}), {
    message: "Definitions restored",
    then: revalidate,
  });
  const more = keys.length > MAX_NAMED ? ` and ${keys.length - MAX_NAMED} more` : "";
  return (
    <Banner
      tone="warning"
      title={`${countOf(keys.length, "metafield definition is", "metafield definitions are")} missing in Shopify`}
      action={{ content: "Repair", loading: repair.isRunning, onAction: repair.run }}
    >
      Without one, Shopify doesn't check or show {keys.slice(0, MAX_NAMED).join(", ")}
      {more} in its own admin. Repairing changes no value.
    </Banner>
  );
}
