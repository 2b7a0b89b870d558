import { useRevalidator } from "@remix-run/react";
import { Banner, BlockStack, Card, DropZone, InlineStack, Spinner, Text } from "@shopify/polaris";
import { useRef, type ReactElement, type ReactNode } from "react";
import { countOf } from "~/model/base/count-of";
import type { Outcome } from "~/model/base/errors";
import { MAX_FILE_BYTES } from "~/model/base/transfer";
import { callApi } from "~/ui/actions/call-api";
import { useSubmission } from "~/ui/actions/use-submission";
import { LocalTime } from "~/ui/display/local-time";
import { ZIP_TOO_LARGE } from "../theme-limits";
import type { ThemeSummary } from "../theme-check.server";

async function upload(file: File | undefined): Promise<Outcome<null>> {
  if (file && file.size > MAX_FILE_BYTES) return { status: "invalid", errors: { body: ZIP_TOO_LARGE } };
  const body = await file?.arrayBuffer().catch(() => undefined);
  if (!file || !body)
    return { status: "invalid", errors: { body: "That can't be read as a file. Add the theme's zip." } };
  const response = await callApi(`theme-check?${new URLSearchParams({ filename: file.name.slice(0, 255) })}`, {
    method: "PUT",
    body,
  });
  return response instanceof Response ? { status: "saved", result: null } : response;
}

interface Props {
  theme: ThemeSummary | null;
  /** Why it is worth doing here. */
  purpose: string;
  children?: ReactNode;
}

export function ThemeCard({ theme, purpose, children }: Props): ReactElement {
  const { revalidate } = useRevalidator();
  const file = useRef<File>();
  const { errors, isRunning, run } = useSubmission(() => upload(file.current), revalidate);
  const failure = Object.values(errors).join(" ");
  return (
    <Card>
      <BlockStack gap="300">
        <Text as="h2" variant="headingSm">
          Check your theme
        </Text>
        {theme ? (
          <Text as="p" breakWord>
            {theme.filename} reads {countOf(theme.readCount, "field")}, and has{" "}
            {theme.addressCount > 0 ? countOf(theme.addressCount, "address", "addresses") : "no address"} on
            Accentuate's servers. Checked <LocalTime at={theme.checkedAt} />.
          </Text>
        ) : (
          <Text as="p" tone="subdued">
            {purpose} In Shopify, go to Online Store → Themes, open your theme's menu and choose Download theme file.
            Your theme isn't changed.
          </Text>
        )}
        <DropZone
          label="Your theme's zip"
          labelHidden
          variableHeight
          allowMultiple={false}
          disabled={isRunning}
          onDrop={([dropped]) => {
            file.current = dropped;
            run();
          }}
        >
          <div className="theme-drop">
            {isRunning ? (
              <InlineStack align="center" blockAlign="center" gap="200">
                <Spinner size="small" /> Checking the theme…
              </InlineStack>
            ) : (
              <DropZone.FileUpload
                actionTitle={theme ? "Check another zip" : "Add your theme's zip"}
                actionHint="Up to 50 MB"
              />
            )}
          </div>
        </DropZone>
        {failure && <Banner tone="critical">{failure}</Banner>}
        {children}
      </BlockStack>
    </Card>
  );
}
