import { ActionList, BlockStack, Button, InlineStack, Popover, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { useThemeBlocks } from "~/features/where-used/components/used-by";
import type { ShowingState } from "~/features/where-used/components/use-showing";
import { fieldsOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { PLACE_LABELS, PLACES, type Place } from "~/model/content/definitions/layout";
import { callAction, failureMessage } from "~/ui/actions/call-action";
import { useOutcomeToast } from "~/ui/actions/use-outcome-toast";
import type { setLayout } from "../quick-changes.server";

const WORDS = ["text", "multiline", "multi_language", "rich_text", "markdown", "html"];

/** One text, perhaps with a link and its countries. */
function suitsBar(global: GlobalDefinition): boolean {
  const [only, ...more] = fieldsOf(global).filter(
    (field) => !field.private && !["link", "url", "countries"].includes(field.type),
  );
  return more.length === 0 && WORDS.includes(only?.type ?? "");
}

/** What is still to be done in the theme editor, for content that the app has put in a place. */
function ThemeStep({
  name,
  place,
  showing,
}: {
  name: string;
  place: Place;
  showing: ShowingState;
}): ReactElement | null {
  const blocks = useThemeBlocks(name);
  const url = showing.links.placed[place];
  const hasBlock = place === "bar" ? showing.has("bar") : showing.has("global", place);
  // Where the app may read the theme, it also knows whether that block is one that names nothing.
  if (!hasBlock || (blocks && !blocks.emptyBlocks.includes(place)))
    return (
      <BlockStack gap="100" inlineAlign="start">
        <Text as="p" tone="caution">
          One step is left before shoppers see it there.
        </Text>
        <Button url={url} target="_top">
          {place === "bar" ? "Switch the bar on in your theme" : "Add its block to your theme"}
        </Button>
      </BlockStack>
    );
  if (place === "bar")
    return showing.othersInBar.length > 0 ? (
      <Text as="p" tone="subdued">{`The bar also shows ${showing.othersInBar.join(", ")}.`}</Text>
    ) : null;
  return blocks ? (
    <Text as="p" tone="subdued">
      Your theme has the block that shows it.
    </Text>
  ) : (
    <Text as="p" tone="subdued">
      It shows in a Global content block whose first setting is empty. If that page has none,{" "}
      <Button variant="plain" url={url} target="_top">
        add one
      </Button>
      .
    </Text>
  );
}

interface Props {
  global: GlobalDefinition;
  showing: ShowingState;
  disabled: boolean;
  onChanged: () => void;
}

/** Where content shows without being added to anything. Each choice is saved at once. */
export function Places({ global, showing, disabled, onChanged }: Props): ReactElement {
  const showOutcome = useOutcomeToast();
  const { isNamedInBar = false } = useThemeBlocks(global.name) ?? {};
  const [isOpen, setOpen] = useState(false);
  const [busy, setBusy] = useState<Place>();
  const put = async (place: Place, isShown: boolean): Promise<void> => {
    setOpen(false);
    setBusy(place);
    const outcome = await callAction<typeof setLayout>("set-layout", {
      name: global.name,
      shownOn: { [place]: isShown },
    });
    setBusy(undefined);
    showOutcome(outcome, failureMessage(outcome) ?? "Saved");
    onChanged();
  };
  const shown = PLACES.filter((place) => showing.shownOn.includes(place));
  const others = PLACES.filter((place) => place !== "bar" && !shown.includes(place));
  const toggle = (): void => {
    setOpen(!isOpen);
  };
  return (
    <>
      {shown.map((place) => (
        <BlockStack key={place} gap="100">
          <InlineStack align="space-between" gap="200">
            <Text as="h3" fontWeight="medium">
              {PLACE_LABELS[place]}
            </Text>
            <Button
              variant="plain"
              accessibilityLabel={`Remove from ${PLACE_LABELS[place].toLowerCase()}`}
              disabled={disabled || busy === place}
              onClick={() => void put(place, false)}
            >
              Remove
            </Button>
          </InlineStack>
          <ThemeStep name={global.name} {...{ place, showing }} />
        </BlockStack>
      ))}
      {isNamedInBar && (
        <Text as="p" tone="subdued">
          Your theme's Global Fields embed puts it in the bar by name. To take it out, empty that setting in{" "}
          <Button variant="plain" url={showing.links.embed} target="_top">
            the theme editor
          </Button>
          .
        </Text>
      )}
      <InlineStack gap="200">
        {suitsBar(global) && !isNamedInBar && !shown.includes("bar") && (
          <Button disabled={disabled} loading={busy === "bar"} onClick={() => void put("bar", true)}>
            Show in the announcement bar
          </Button>
        )}
        {others.length > 0 && (
          <Popover
            active={isOpen}
            onClose={toggle}
            activator={
              <Button disclosure disabled={disabled} onClick={toggle}>
                Show on a page
              </Button>
            }
          >
            <ActionList
              actionRole="menuitem"
              items={others.map((place) => ({ content: PLACE_LABELS[place], onAction: () => void put(place, true) }))}
            />
          </Popover>
        )}
      </InlineStack>
    </>
  );
}
