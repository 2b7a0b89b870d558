import { useNavigate, useRevalidator } from "@remix-run/react";
import { Banner, BlockStack, Button, InlineStack, List, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { GlobalRow } from "~/features/content/components/global-row";
import { UsageProvider } from "~/features/where-used/components/used-by";
import { countOf } from "~/model/base/count-of";
import { reportPath } from "~/model/base/job";
import { AdminPage } from "~/ui/page/admin-page";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { JobCard } from "~/ui/jobs/job-card";
import { ActionRow, ListCard } from "~/ui/lists/list-card";
import { LocalTime } from "~/ui/display/local-time";
import type { rediscover } from "../adoption-page.server";
import type { copyImages } from "../copy-images.server";
import type { makePublic } from "../make-public.server";
import type { FieldGroup, MovingInPage } from "../moving-in-page.server";

const countIn = (groups: FieldGroup[]): number => groups.flatMap(({ fields }) => fields).length;

function Verdict({ remaining, doubtful, unread, fileCount }: MovingInPage): ReactElement {
  const needs = [
    remaining.length > 0 && `${countOf(countIn(remaining), "field")} can't be edited here. See the list below.`,
    fileCount > 0 &&
      `Your global content has ${countOf(fileCount, "file")} on Accentuate's servers, which may stop loading without it.`,
  ].filter((need) => need !== false);
  const doubts = [
    doubtful.length > 0 && `${countOf(countIn(doubtful), "more field")} may be Accentuate's. See the list below.`,
    unread.length > 0 && `The app has no access to ${unread.join(" or ")}, so it didn't look there.`,
    "The app can't see fields that have no value anywhere, or Accentuate's addresses in your theme, descriptions and posts.",
  ].filter((doubt) => doubt !== false);
  const [tone, title] =
    needs.length > 0
      ? (["warning", "Keep Accentuate installed for now"] as const)
      : doubtful.length > 0
        ? (["info", "Check some fields before you remove Accentuate"] as const)
        : (["success", "Nothing was found that still needs Accentuate"] as const);
  return (
    <Banner tone={tone} title={title}>
      <List>
        {[...needs, ...doubts].map((line) => (
          <List.Item key={line}>{line}</List.Item>
        ))}
      </List>
    </Banner>
  );
}

function FieldGroups({
  groups,
  ...header
}: {
  groups: FieldGroup[];
  title: string;
  note: string;
}): ReactElement | null {
  if (groups.length === 0) return null;
  return (
    <ListCard {...header}>
      {groups.map(({ title, fields, isAdoptable }) => (
        <ActionRow key={title} action={isAdoptable && <Button url="/app/adopt">Review</Button>}>
          <BlockStack gap="100">
            <Text as="h3" fontWeight="semibold">
              {title}
            </Text>
            {fields.map(({ name, detail }) => (
              <Text key={name} as="p" breakWord>
                <code>{name}</code> <span className="item-note">{detail}</span>
              </Text>
            ))}
          </BlockStack>
        </ActionRow>
      ))}
    </ListCard>
  );
}

function Files({ fileCount, lastCopy, readOnly }: MovingInPage): ReactElement {
  const navigate = useNavigate();
  return (
    <ListCard
      title="Images and files"
      note={
        fileCount > 0
          ? `Your global content loads ${countOf(fileCount, "file")} from Accentuate's servers. Files in fields that aren't edited here aren't copied.`
          : "The content that is edited here loads nothing from Accentuate's servers."
      }
      action={
        <InlineStack gap="200">
          {lastCopy && <Button url={reportPath(lastCopy)}>See the last copy</Button>}
          {fileCount > 0 && !readOnly && (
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
  const { readOnly, search, globals, referenceFields } = page;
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
      {globals.length > 0 && <Files {...page} />}
      <FieldGroups
        title="Not edited here"
        note="Global Fields edits global content and references to it, and no other fields. These keep their values, and your theme shows them as before."
        groups={page.remaining}
      />
      <FieldGroups
        title="May be Accentuate's"
        note="These are stored the way Accentuate stores fields, but other older apps do that too. Look for their names in Accentuate."
        groups={page.doubtful}
      />
      <UsageProvider>
        <ListCard
          title="Edited here"
          note={
            globals.length === 0
              ? "Nothing yet."
              : `Edit these only here from now on.${hasPrivateContent ? " The app's theme blocks don't show what is private." : ""}`
          }
          action={
            hasPrivateContent &&
            !readOnly && (
              <CommandButton
                call={() => callAction<typeof makePublic>("make-public", {})}
                message="All content is public"
                onDone={revalidate}
              >
                Make all public
              </CommandButton>
            )
          }
        >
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
