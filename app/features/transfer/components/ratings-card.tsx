import { Banner, BlockStack, Button, Card, InlineStack, Spinner, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { RatingsStatus } from "~/features/ratings/status.server";
import { countOf } from "~/model/base/count-of";
import { callAction } from "~/ui/actions/call-action";
import { useLiveAnswer } from "~/ui/actions/use-live-answer";
import { CommandButton } from "~/ui/buttons/command-button";
import type { takeOverRatings } from "../reviews/take-over-ratings.server";

const isAtRest = ({ isBehind, error }: RatingsStatus): boolean => !isBehind || error !== null;

function summaryOf({ isOn, reviews, products }: RatingsStatus): string {
  if (!isOn)
    return "Import the file that your review app exports. Each product then gets its stars from its published reviews.";
  return reviews === 0
    ? "No review is published yet. Each product gets its stars from its published reviews."
    : `${countOf(reviews, "published review")} of ${countOf(products, "product")}. The stars follow the reviews as they change.`;
}

export function RatingsCard(): ReactElement {
  const { answer: status, error, refresh } = useLiveAnswer<RatingsStatus>("read-ratings", {}, { until: isAtRest });
  const failure =
    error ?? (status?.error && `The ratings couldn't be updated. ${status.error} The app tries again within an hour.`);
  const isWaiting = status ? !isAtRest(status) : !error;
  return (
    <Card>
      <BlockStack gap="300">
        <Text as="h2" variant="headingSm">
          Reviews and ratings
        </Text>
        {failure && <Banner tone="critical">{failure}</Banner>}
        {isWaiting ? (
          <InlineStack gap="200" blockAlign="center">
            <Spinner size="small" accessibilityLabel="Loading" />
            {status && <p>Updating the ratings…</p>}
          </InlineStack>
        ) : (
          status && <p>{summaryOf(status)}</p>
        )}
        {status && !isWaiting && status.held > 0 && (
          <Banner tone="warning">
            <BlockStack gap="200" inlineAlign="start">
              <p>
                {countOf(status.held, "product")} with reviews here {status.held === 1 ? "shows" : "show"} a rating that
                another app or a person wrote. This app leaves such a rating until you take it over.
              </p>
              <CommandButton
                call={() => callAction<typeof takeOverRatings>("take-over-ratings", {})}
                message="Taking over the ratings"
                onDone={refresh}
              >
                Compare and take over
              </CommandButton>
            </BlockStack>
          </Banner>
        )}
        <InlineStack>
          <Button variant="plain" url="/help/reviews.md" target="_blank">
            {status?.isOn ? "Show the stars in your theme" : "Learn about reviews"}
          </Button>
        </InlineStack>
      </BlockStack>
    </Card>
  );
}
