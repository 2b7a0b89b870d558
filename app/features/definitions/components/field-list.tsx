import { useNavigate } from "@remix-run/react";
import { Badge, Banner, Button, Card, InlineStack, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { saveField } from "~/features/resource-fields/change-field.server";
import { matchesSearch } from "~/model/base/compare-text";
import { MAX_DEFINITIONS } from "~/model/content/resource-fields/check-field";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { LinkRow } from "~/ui/lists/link-row";
import { ActionRow, ListCard } from "~/ui/lists/list-card";
import { ScopeTabs } from "~/ui/lists/scope-tabs";
import { SearchField } from "~/ui/lists/search-field";
import { AdminPage } from "~/ui/page/admin-page";
import { HelpLink } from "~/ui/page/help-link";
import type { FieldList } from "../field-lists.server";
import { eachHasItsOwn } from "./owner-settings";

const MAX_ON_CONTENT_PAGE = 6;
const MAX_UNSEARCHED = 10;
const LITTLE_ROOM = 25;

function FieldRows({ scope, fields }: Pick<FieldList, "scope" | "fields">): ReactElement[] {
  return fields.map(({ key, label, shape, detail, isPrivate, isLocked, customerAccess }) => (
    <li key={key} className="item">
      <LinkRow
        to={`/app/fields/${scope.name}/${key}`}
        title={label}
        detail={detail}
        aside={shape}
        badges={
          <>
            {customerAccess ? <Badge tone="success">{customerAccess}</Badge> : isPrivate && <Badge>Private</Badge>}
            {isLocked && <Badge tone="info">Read-only</Badge>}
          </>
        }
      />
    </li>
  ));
}

function TemplateRows({ templates }: Pick<FieldList, "templates">): ReactElement[] {
  const navigate = useNavigate();
  return templates.map(({ title, description, value }) => (
    <ActionRow
      key={title}
      action={
        <CommandButton
          accessibilityLabel={`Use template: ${title}`}
          call={() => callAction<typeof saveField>("save-field", { value, version: null })}
          message={`${title} added. Open a product to fill it in.`}
          onDone={() => {
            navigate(`/app/owners/${value.scope}`);
          }}
        >
          Use template
        </CommandButton>
      }
    >
      <Text as="p" fontWeight="semibold">
        {title}
      </Text>
      <Text as="p" tone="subdued">
        {description}
      </Text>
    </ActionRow>
  ));
}

/** On the Content page, below the shared content. It offers the templates until products have a public field. */
export function ProductFieldsCard({ scope, fields, templates, readOnly }: FieldList): ReactElement {
  const actions = (
    <InlineStack gap="300">
      {!readOnly && (
        <Button variant="plain" url="/app/new-field?scope=product">
          Add product field
        </Button>
      )}
      <Button variant="plain" url="/app/fields/product">
        {fields.length > MAX_ON_CONTENT_PAGE ? `View all ${fields.length}` : "View all"}
      </Button>
    </InlineStack>
  );
  return (
    <ListCard
      title="Product fields"
      note="Each product has its own value for these. Variants, collections, pages and more can have fields too."
      action={actions}
    >
      <FieldRows scope={scope} fields={fields.slice(0, MAX_ON_CONTENT_PAGE)} />
      {fields.every(({ isPrivate }) => isPrivate) && <TemplateRows templates={templates} />}
    </ListCard>
  );
}

export function FieldListPage({ scope, scopes, fields, templates, room, readOnly }: FieldList): ReactElement {
  const [search, setSearch] = useState("");
  const shown = fields.filter(({ label, detail }) => matchesSearch(`${label} ${detail}`, search));
  const add = (kind: string): { content: string; url: string } => ({
    content: `Add ${kind}`,
    url: `/app/new-${kind}?scope=${scope.name}`,
  });
  const note =
    fields.length === 0
      ? `${scope.name === "shop" ? "Your store has" : `${scope.plural} have`} no fields yet. Add one here, or in Shopify's settings under Metafields and metaobjects.`
      : shown.length === 0 && `No label or name matches “${search}”.`;
  return (
    <AdminPage
      title={`${scope.label} fields`}
      subtitle={eachHasItsOwn(scope)}
      backAction={{ content: "Content", url: "/app/globals" }}
      primaryAction={readOnly ? undefined : add("field")}
      secondaryActions={[
        ...(readOnly ? [] : [add("section")]),
        { content: "Enter values", url: `/app/owners/${scope.name}` },
      ]}
      readOnly={readOnly}
    >
      {room <= LITTLE_ROOM && (
        <Banner tone="warning">
          Shopify allows {MAX_DEFINITIONS} metafield definitions for {scope.plural.toLowerCase()}, and there is room for{" "}
          {room} more. A section takes one for each of its fields.
        </Banner>
      )}
      <Card padding="0">
        <ScopeTabs scopes={scopes} current={scope.name} path="/app/fields" />
        {(fields.length > MAX_UNSEARCHED || note) && (
          <div className="card-header">
            {fields.length > MAX_UNSEARCHED && (
              <SearchField label="Search by label or name" value={search} onChange={setSearch} />
            )}
            {note && (
              <Text as="p" tone="subdued">
                {note}
              </Text>
            )}
          </div>
        )}
        <ul className="item-list" aria-label={`${scope.label} fields`}>
          <FieldRows scope={scope} fields={shown} />
        </ul>
      </Card>
      {fields.some(({ isPrivate }) => isPrivate) && !scope.isPrivate && (
        <Text as="p" tone="subdued">
          Fields that were made in Shopify or by another app start as private. To show one in this app's blocks, open it
          and untick Private.
        </Text>
      )}
      {templates.length > 0 && (
        <ListCard title="Start from a template">
          <TemplateRows templates={templates} />
        </ListCard>
      )}
      <HelpLink page="product-fields" about="give products fields of their own" />
    </AdminPage>
  );
}
