import { useNavigate, useRevalidator } from "@remix-run/react";
import { Banner, BlockStack, Button, InlineStack, List, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { GlobalRow } from "~/features/content/components/global-row";
import { UsageProvider } from "~/features/where-used/components/used-by";
import { countOf } from "~/model/base/count-of";
import { reportPath } from "~/model/base/job";
import { AdminPage } from "~/ui/page/admin-page";
import { callAction } from "~/ui/actions/call-action";
import { useAccessRequest } from "~/ui/actions/use-access-request";
import { CommandButton } from "~/ui/buttons/command-button";
import { JobCard } from "~/ui/jobs/job-card";
import { ActionRow, ListCard } from "~/ui/lists/list-card";
import { LocalTime } from "~/ui/display/local-time";
import type { copyImages } from "../copy-images.server";
import type { makePublic } from "../make-public.server";
import type { MovingInPage } from "../moving-in-page.server";
import type { rediscover } from "../search.server";
import { StillNeeded } from "./still-needed";
import { ThemeCard } from "./theme-card";
import { ThemeFindings } from "./theme-findings";

function Verdict({ verdict: { title, tone, remains, unseen }, missingAccess }: MovingInPage): ReactElement {
  const requestAccess = useAccessRequest();
  const { revalidate } = useRevalidator();
  const listed = (lines: string[]): ReactElement[] => lines.map((line) => <List.Item key={line}>{line}</List.Item>);
  return (
    <Banner tone={tone} title={title}>
      <BlockStack gap="200">
        {remains.length > 0 ? (
          <List type={remains.length > 1 ? "number" : "bullet"}>{listed(remains)}</List>
        ) : (
          <p>
            Nothing that the app found needs it: every field is edited here, and no field has a file on Accentuate's
            servers.
          </p>
        )}
        <Text as="h3" fontWeight="semibold">
          What the app couldn't see
        </Text>
        <List>{listed(unseen)}</List>
        <InlineStack gap="200">
          {missingAccess.map(({ plural, accessScope }) => (
            <Button key={plural} onClick={() => void requestAccess(accessScope).then(revalidate)}>
              {`Allow access to ${plural}`}
            </Button>
          ))}
        </InlineStack>
      </BlockStack>
    </Banner>
  );
}

function Files({ fileCount, valuesWithFiles, lastCopy, readOnly }: MovingInPage): ReactElement {
  const navigate = useNavigate();
  const places = [
    fileCount > 0 && "your shared content",
    valuesWithFiles > 0 && "your products and other pages",
  ].filter((place) => place !== false);
  return (
    <ListCard
      title="Images and files"
      note={
        places.length > 0
          ? `Files on Accentuate's servers are used by ${places.join(", and by ")}. Files in fields that aren't edited here aren't copied.`
          : "The content that is edited here loads nothing from Accentuate's servers."
      }
      action={
        <InlineStack gap="200">
          {lastCopy && <Button url={reportPath(lastCopy)}>See the last copy</Button>}
          {places.length > 0 && !readOnly && (
            <CommandButton
              variant="primary"
              call={() => callAction<typeof copyImages>("copy-images", {})}
              message="Copying"
              onDone={(job) => {
                navigate(reportPath(job));
              }}
            >
              Copy images to Shopify
            </CommandButton>
          )}
        </InlineStack>
      }
    />
  );
}

/** The account that an adoption ends with: what has moved in, and what hasn't. */
export function MovingIn(page: MovingInPage): ReactElement {
  const { readOnly, search, globals, referenceFields, ownFields } = page;
  const isEmpty = globals.length + ownFields.length === 0;
  const hasPrivateContent = globals.some(({ isPrivate, exceptions }) => isPrivate || exceptions > 0);
  const { revalidate } = useRevalidator();
  const searchAgain = (
    <CommandButton call={() => callAction<typeof rediscover>("discover", {})} message="Searching" onDone={revalidate}>
      Search again
    </CommandButton>
  );
  const isSearched = search.status === "done";
  return (
    <AdminPage title="Your move from Accentuate" backAction={{ content: "Home", url: "/app" }} readOnly={readOnly}>
      {isSearched ? (
        <Verdict {...page} />
      ) : (
        <JobCard job={search} heading="Looking for what still needs Accentuate">
          {search.status === "cancelled" && searchAgain}
        </JobCard>
      )}
      {isSearched && <StillNeeded {...page} />}
      {isSearched && !isEmpty && <Files {...page} />}
      {isSearched && (
        <ThemeCard
          theme={page.theme}
          purpose="See which fields your theme reads, and whether its code loads anything from Accentuate."
        >
          {page.theme && <ThemeFindings {...page.theme} />}
        </ThemeCard>
      )}
      <UsageProvider>
        <ListCard
          title="Edited here"
          note={
            isEmpty
              ? "Nothing yet."
              : `Edit these only here from now on.${hasPrivateContent ? " The app's theme blocks don't show what is private." : ""}`
          }
          action={
            hasPrivateContent &&
            !readOnly && (
              <CommandButton
                call={() => callAction<typeof makePublic>("make-public", {})}
                message="All shared content is public"
                onDone={revalidate}
              >
                Make shared content public
              </CommandButton>
            )
          }
        >
          {ownFields.map(({ scope, plural, count }) => (
            <ActionRow
              key={scope}
              action={
                <Button url={`/app/fields/${scope}`} accessibilityLabel={`Open the fields of ${plural}`}>
                  Open
                </Button>
              }
            >
              <Text as="span" fontWeight="semibold">
                {plural}
              </Text>{" "}
              · {countOf(count, "field")}
            </ActionRow>
          ))}
          {globals.map((global) => (
            <li key={global.name} className="item">
              <GlobalRow global={global} />
            </li>
          ))}
          {referenceFields.length > 0 && (
            <ActionRow action={<Button url="/app/reference-fields">Open</Button>}>
              Reference fields: {referenceFields.join(", ")}
            </ActionRow>
          )}
        </ListCard>
      </UsageProvider>
      {isSearched && (
        <div className="page-note">
          <InlineStack align="space-between" blockAlign="center" gap="200">
            <Text as="p" tone="subdued">
              Last search: <LocalTime at={search.createdAt} />
            </Text>
            {searchAgain}
          </InlineStack>
        </div>
      )}
    </AdminPage>
  );
}
