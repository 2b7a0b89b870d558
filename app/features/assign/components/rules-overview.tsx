import { useRevalidator } from "@remix-run/react";
import { Button, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { matchesSearch } from "~/model/base/compare-text";
import { SearchField } from "~/ui/lists/search-field";
import { AdminPage } from "~/ui/page/admin-page";
import { EmptyCard } from "~/ui/page/empty-card";
import { HelpLink } from "~/ui/page/help-link";
import { useRefreshWhile } from "~/ui/page/use-refresh";
import type { RulesPage } from "../../rules/rule-views.server";
import AssignmentDialog from "./assignment-dialog";
import { RuleList } from "./rules-card";

export function RulesOverview({ rules, offers, readOnly }: RulesPage): ReactElement {
  const { revalidate } = useRevalidator();
  const [search, setSearch] = useState("");
  const [isAdding, setAdding] = useState(false);
  useRefreshWhile(rules.some(({ givenCount }) => givenCount === null));
  const groups = [...offers, undefined].map((offer) => {
    const title = offer
      ? offer.label + (offer.isPrivate ? " (private: not in the app's blocks)" : "")
      : "Content that was deleted";
    const own = rules.filter(({ global }) => global === (offer?.name ?? null));
    return {
      offer,
      title,
      rules: own.filter(({ label, sentence }) => matchesSearch(`${title} ${label ?? ""} ${sentence}`, search)),
    };
  });
  const add =
    offers.length > 0
      ? {
          content: "Add rule",
          disabled: readOnly !== null,
          onAction: () => {
            setAdding(true);
          },
        }
      : { content: "Write some content first", url: "/app" };
  return (
    <AdminPage
      title="Rules"
      subtitle="A rule adds content to every product that matches, now and later"
      backAction={{ content: "Products", url: "/app/owners/product" }}
      primaryAction={rules.length > 0 ? add : undefined}
      readOnly={readOnly}
    >
      {rules.length === 0 ? (
        <EmptyCard heading="No rules yet" action={add}>
          With a rule, every product tagged vegan can show the Vegan badge, also those that you create later.
        </EmptyCard>
      ) : (
        (rules.length > 1 || search) && (
          <div className="page-note">
            <SearchField label="Search rules" value={search} onChange={setSearch} />
          </div>
        )
      )}
      {groups.map((group) => (
        <RuleList
          key={group.offer?.name ?? ""}
          {...group}
          action={
            group.offer && (
              <Button
                variant="plain"
                url={`/app/globals/${group.offer.name}`}
                accessibilityLabel={`Edit content: ${group.title}`}
              >
                Edit content
              </Button>
            )
          }
          disabled={readOnly !== null}
          onChanged={revalidate}
        />
      ))}
      {rules.length > 0 && groups.every((group) => group.rules.length === 0) && (
        <Text as="p" tone="subdued" alignment="center">
          No rule matches “{search}”.
        </Text>
      )}
      <HelpLink page="rules" about="add content by a rule" />
      {isAdding && (
        <AssignmentDialog
          offers={offers}
          rule={null}
          onChanged={revalidate}
          onClose={() => {
            setAdding(false);
          }}
        />
      )}
    </AdminPage>
  );
}
