import { Link, useNavigate, useRevalidator, useSearchParams } from "@remix-run/react";
import { Badge, Banner, Card, IndexTable, Text, useIndexResourceState } from "@shopify/polaris";
import { useEffect, useState, type ReactElement } from "react";
import { numericId } from "~/model/base/resource";
import { AdminPage } from "~/ui/page/admin-page";
import { HelpLink } from "~/ui/page/help-link";
import { ResourceThumbnail } from "~/ui/display/resource-thumbnail";
import type { ProductsPage } from "../products-page.server";
import AssignmentDialog from "./assignment-dialog";
import { filtersIn, ProductFilters } from "./product-filters";

const MAX_SHOWN = 6;
const POLL_MS = 1000;

function Shows({ shows, deadCount }: ProductsPage["owners"][number]): ReactElement {
  if (shows.length + deadCount === 0)
    return (
      <Text as="span" tone="subdued">
        Nothing added
      </Text>
    );
  return (
    <div className="product-content">
      {shows.slice(0, MAX_SHOWN).map((label) => (
        <p key={label}>{label}</p>
      ))}
      {shows.length > MAX_SHOWN && <span>and {shows.length - MAX_SHOWN} more</span>}
      {deadCount > 0 && <Badge tone="critical">{`${deadCount} deleted`}</Badge>}
    </div>
  );
}

export function ProductList({ owners, pageInfo, count, isCounting, offers, readOnly }: ProductsPage): ReactElement {
  const [params, setParams] = useSearchParams();
  const navigate = useNavigate();
  const { revalidate } = useRevalidator();
  const { selectedResources, handleSelectionChange, clearSelection } = useIndexResourceState(
    owners.map(({ id }) => ({ id })),
  );
  const [dialog, setDialog] = useState<{ ids: string[]; isRemoving: boolean }>();
  const filters = filtersIn(params);
  const ids = selectedResources.filter((id) => owners.some((owner) => owner.id === id));
  useEffect(() => {
    const timer = isCounting ? setInterval(revalidate, POLL_MS) : undefined;
    return () => {
      clearInterval(timer);
    };
  }, [isCounting, revalidate]);

  const turnTo = (direction: string, cursor: string | null) => (): void => {
    if (cursor === null) navigate(-1);
    else setParams({ ...filters, [direction]: cursor });
  };
  const open = (isRemoving: boolean) => (): void => {
    setDialog({ ids, isRemoving });
  };
  const pagination = {
    hasNext: pageInfo.hasNextPage,
    hasPrevious: pageInfo.hasPreviousPage,
    onNext: turnTo("after", pageInfo.endCursor),
    onPrevious: turnTo("before", pageInfo.startCursor),
  };
  const none =
    Object.keys(filters).length > 0 ? "No products match. Try other filters." : "Your store has no products yet.";
  const subtitle = count && !isCounting ? `${count}. ` : "";

  return (
    <AdminPage
      title="Products"
      subtitle={`${subtitle.replace(/^o/, "O")}Select some to add or remove content.`}
      readOnly={readOnly}
      secondaryActions={[{ content: "Collections, pages and more", url: "/app/owners/collection" }]}
    >
      {offers.length === 0 && !readOnly && (
        <Banner title="There is no content to add yet" action={{ content: "Start from a template", url: "/app" }} />
      )}
      {isCounting && <Banner>Finding out what each product has. The list is complete in a moment.</Banner>}
      {owners.length === 0 && pageInfo.hasNextPage && (
        <Banner action={{ content: "Look further", onAction: pagination.onNext }}>
          None of the next 1,000 products match.
        </Banner>
      )}
      <Card padding="0">
        <ProductFilters offers={offers} />
        <IndexTable
          resourceName={{ singular: "product", plural: "products" }}
          headings={[{ title: "Product" }, { title: "Content" }]}
          itemCount={owners.length}
          selectable={offers.length > 0 && !readOnly}
          selectedItemsCount={ids.length}
          onSelectionChange={handleSelectionChange}
          promotedBulkActions={[
            { content: "Add content", onAction: open(false) },
            { content: "Remove content", onAction: open(true) },
          ]}
          emptyState={
            pageInfo.hasNextPage ? (
              <span />
            ) : (
              <Text as="p" tone="subdued" alignment="center">
                {none}
              </Text>
            )
          }
          pagination={pagination.hasNext || pagination.hasPrevious ? pagination : undefined}
        >
          {owners.map((owner, position) => (
            <IndexTable.Row
              key={owner.id}
              id={owner.id}
              position={position}
              selected={ids.includes(owner.id)}
              accessibilityLabel={`Select ${owner.title}`}
            >
              <IndexTable.Cell>
                <div className="product-cell">
                  <ResourceThumbnail resource={owner} />
                  <div>
                    <Link
                      to={`/app/owners/product/${numericId(owner.id)}`}
                      onClick={(event) => {
                        event.stopPropagation();
                      }}
                    >
                      {owner.title}
                    </Link>
                    <div className="item-note">{owner.handle}</div>
                  </div>
                  {owner.hiddenAs && <Badge tone="info">{owner.hiddenAs}</Badge>}
                </div>
              </IndexTable.Cell>
              <IndexTable.Cell>
                <Shows {...owner} />
              </IndexTable.Cell>
            </IndexTable.Row>
          ))}
        </IndexTable>
      </Card>
      <HelpLink page="add-to-products" about="add content to products" />
      {dialog && (
        <AssignmentDialog
          {...dialog}
          offers={offers}
          onChanged={() => {
            clearSelection();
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
