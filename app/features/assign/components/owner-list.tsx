import { useNavigate, useRevalidator, useSearchParams } from "@remix-run/react";
import { Banner, Card, InlineStack, Pagination, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { filterIn, type ListFilter } from "~/model/base/list-filter";
import { numericId } from "~/model/base/resource";
import { ScopeTabs } from "~/ui/lists/scope-tabs";
import { AdminPage } from "~/ui/page/admin-page";
import { HelpLink } from "~/ui/page/help-link";
import { queryOf } from "~/ui/page/use-address";
import { useRefreshWhile } from "~/ui/page/use-refresh";
import type { OwnersPage } from "../owners-page.server";
import AssignmentDialog, { type AssignmentProps } from "./assignment-dialog";
import { ListFilters } from "./list-filters";
import { OwnerRow } from "./owner-row";
import { SelectionBar } from "./selection-bar";
import { useSelection } from "./use-selection";

/** A dialog starts with the content that the list is filtered by, unless that would do nothing. */
function contentFor({ has, lacks }: ListFilter, isRemoving: boolean): Pick<AssignmentProps, "name" | "rows"> {
  const [name = "", row] = (has ?? lacks ?? "").split("/");
  if (isRemoving !== (has !== undefined)) return { name, rows: [] };
  return { name, rows: row === undefined ? (isRemoving ? null : undefined) : [row] };
}

/** Products, or the owners of another scope, with the content that each has. */
export function OwnerList(page: OwnersPage): ReactElement {
  const { scope, scopes, owners, pageInfo, count, isCounting, offers, readOnly } = page;
  const [params, setParams] = useSearchParams();
  const navigate = useNavigate();
  const { revalidate } = useRevalidator();
  const filter = filterIn(params);
  const selection = useSelection(filter, page.total);
  const [dialog, setDialog] = useState<Pick<AssignmentProps, "selected" | "isRemoving" | "name" | "rows">>();
  useRefreshWhile(isCounting);

  const toSelect = page.hasFields && offers.length === 0 ? "" : "Select some to add or remove content.";
  const hint = `${page.hasFields ? "Open one to fill in its fields. " : ""}${toSelect}`.trim();

  const turnTo = (direction: string, cursor: string | null) => (): void => {
    if (cursor === null) navigate(-1);
    else setParams({ ...filter, [direction]: cursor });
  };
  const gridPath = (list: Record<string, string>): string => `/app/grid/${scope.name}?${queryOf(list)}`;
  const { request } = selection;
  const numbers = ("ids" in request ? request.ids : request.except).map(numericId).join(",");
  const plural = scope.plural.toLowerCase();
  const none = Object.keys(filter).some((name) => name !== "by")
    ? `No ${plural} match. Try the start of a word, or other filters.`
    : `Your store has no ${plural} yet.`;
  const isSelectable = (offers.length > 0 || page.hasFields) && !readOnly;
  const counted = count && !isCounting ? `${count.replace(/^o/, "O")}. ` : "";

  return (
    <AdminPage
      title={scope.plural}
      subtitle={scope.name === "shop" ? undefined : counted + hint}
      readOnly={readOnly}
      secondaryActions={[
        { content: "Edit in a grid", url: gridPath(filter) },
        ...(scope.isPrivate ? [] : [{ content: "Search and replace", url: "/app/search" }]),
        { content: "Import or export", url: `/app/transfer?target=values:${scope.name}` },
        ...(scope.isPrivate ? [] : [{ content: "Rules", url: "/app/rules" }]),
      ]}
    >
      {offers.length === 0 && !page.hasFields && !readOnly && (
        <Banner title="There is no content to add yet" action={{ content: "Start from a template", url: "/app" }} />
      )}
      {isCounting && <Banner>Finding out what each one has. The list is complete in a moment.</Banner>}
      {owners.length === 0 && pageInfo.hasNextPage && (
        <Banner action={{ content: "Look further", onAction: turnTo("after", pageInfo.endCursor) }}>
          None of the next 1,000 {plural} match.
        </Banner>
      )}
      <Card padding="0">
        <ScopeTabs scopes={scopes} current={scope.name} path="/app/owners" />
        {scope.name !== "shop" && <ListFilters {...page} />}
        {isSelectable && (
          <SelectionBar
            {...page}
            selection={selection}
            gridPath={gridPath(selection.isAll ? { ...filter, except: numbers } : { ids: numbers })}
            onAct={(isRemoving) => {
              setDialog({ selected: selection, isRemoving, ...contentFor(filter, isRemoving) });
            }}
          />
        )}
        <ul className="item-list" aria-label={scope.plural}>
          {owners.map((owner) => (
            <OwnerRow
              key={owner.id}
              scope={scope.name}
              owner={owner}
              selection={isSelectable ? selection : undefined}
            />
          ))}
        </ul>
        {owners.length === 0 && !pageInfo.hasNextPage && (
          <div className="card-header">
            <Text as="p" tone="subdued">
              {none}
            </Text>
          </div>
        )}
        {(pageInfo.hasNextPage || pageInfo.hasPreviousPage) && (
          <div className="card-footer">
            <InlineStack align="center">
              <Pagination
                hasPrevious={pageInfo.hasPreviousPage}
                hasNext={pageInfo.hasNextPage}
                onPrevious={turnTo("before", pageInfo.startCursor)}
                onNext={turnTo("after", pageInfo.endCursor)}
              />
            </InlineStack>
          </div>
        )}
      </Card>
      <HelpLink page="add-to-products" about="add content to products" />
      {dialog && (
        <AssignmentDialog
          {...{ ...dialog, scope, offers }}
          onChanged={() => {
            selection.clear();
            revalidate();
          }}
          onClose={() => {
            setDialog(undefined);
          }}
        />
      )}
    </AdminPage>
  );
}
