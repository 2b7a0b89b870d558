import { useNavigate, useNavigation, useSearchParams } from "@remix-run/react";
import { Badge, Banner, Card, InlineStack, Pagination, Select, Text } from "@shopify/polaris";
import { useEffect, useState, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { numericId } from "~/model/base/resource";
import { AdminPage } from "~/ui/page/admin-page";
import { LinkRow } from "~/ui/lists/link-row";
import { ResourceThumbnail } from "~/ui/display/resource-thumbnail";
import { SearchField } from "~/ui/lists/search-field";
import type { OwnersPage } from "../owner-pages.server";

const TYPING_PAUSE_MS = 250;

export function OwnersList({ scope, scopes, owners, pageInfo, hasFields, readOnly }: OwnersPage): ReactElement {
  const [params, setParams] = useSearchParams();
  const navigate = useNavigate();
  const query = params.get("query") ?? "";
  const [typed, setTyped] = useState<string>();
  const isLoading = useNavigation().state === "loading";
  if (typed === query) setTyped(undefined);
  useEffect(() => {
    if (typed === undefined) return undefined;
    const timer = setTimeout(setParams, TYPING_PAUSE_MS, typed ? { query: typed } : {}, { replace: true });
    return () => {
      clearTimeout(timer);
    };
  }, [typed, setParams]);

  const plural = scope.plural.toLowerCase();
  const turnTo = (direction: "after" | "before", cursor: string | null) => (): void => {
    setParams({ ...(query && { query }), [direction]: cursor ?? "" });
  };
  return (
    <AdminPage title={scope.plural} subtitle="Open one to pick the global content that it shows" readOnly={readOnly}>
      {!hasFields && !readOnly && (
        <Banner
          title={`No reference field on ${plural} yet`}
          action={{ content: "Add reference field", url: `/app/reference-fields/${scope.name}` }}
        >
          A reference field is where you pick global content for each one.
        </Banner>
      )}
      <Card padding="0">
        <div className="card-header list-filters">
          <Select
            label="Show"
            labelHidden
            options={scopes.map((other) => ({ value: other.name, label: other.plural }))}
            value={scope.name}
            onChange={(name) => {
              navigate(`/app/owners/${name}`);
            }}
          />
          {scope.name !== "shop" && (
            <SearchField label={`Search ${plural}`} value={typed ?? query} onChange={setTyped} loading={isLoading} />
          )}
        </div>
        <ul className="item-list" aria-label={scope.plural}>
          {owners.map((owner) => (
            <li key={owner.id} className="item">
              <LinkRow
                to={`/app/owners/${scope.name}/${numericId(owner.id)}`}
                title={owner.title}
                detail={owner.product?.handle ?? owner.handle ?? ""}
                media={<ResourceThumbnail resource={owner} />}
                aside={owner.referenceCount > 0 ? countOf(owner.referenceCount, "reference") : undefined}
                badges={
                  <>
                    {owner.hiddenAs && <Badge tone="info">{owner.hiddenAs}</Badge>}
                    {owner.deadCount > 0 && (
                      <Badge tone="critical">{countOf(owner.deadCount, "broken reference")}</Badge>
                    )}
                  </>
                }
              />
            </li>
          ))}
        </ul>
        {owners.length === 0 && (
          <div className="card-header">
            <Text as="p" tone="subdued">
              {query
                ? `No ${plural} match “${query}”. Try the start of a word, or a whole handle.`
                : `Your store has no ${plural} yet.`}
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
    </AdminPage>
  );
}
