import type { ReactElement } from "react";
import { AdminPage } from "~/ui/page/admin-page";
import { HelpLink } from "~/ui/page/help-link";
import { LinkRow } from "~/ui/lists/link-row";
import { ListCard } from "~/ui/lists/list-card";

const GROUPS: Record<string, [path: string, title: string, detail: string][]> = {
  "Your content": [
    ["search", "Search and replace", "Find a phrase in all your content, and change it everywhere"],
    ["transfer", "Import and export", "Work in a spreadsheet, or copy everything to another store"],
    ["health", "Health", "Find content that is missing or broken"],
    ["owners/collection", "Collections, pages and more", "Show content on more than products"],
    ["assign", "Bulk assign", "Add, replace or remove content on many products"],
    ["adopt", "Move in from Accentuate", "Take over content that another app has stored"],
  ],
  "For developers": [
    ["reference-fields", "Reference fields", "The metafields that hold what each product shows"],
    ["settings", "Settings", "Theme syntax, image service, API keys and webhooks"],
    ["graphql", "GraphQL explorer", "Query the store's custom data, typed"],
  ],
};

export function AdvancedPage(): ReactElement {
  return (
    <AdminPage title="Advanced" readOnly={null}>
      {Object.entries(GROUPS).map(([group, links]) => (
        <ListCard key={group} title={group}>
          {links.map(([path, title, detail]) => (
            <li key={path} className="item">
              <LinkRow to={`/app/${path}`} title={title} detail={detail} />
            </li>
          ))}
        </ListCard>
      ))}
      <HelpLink page="glossary" about="read the app's words" />
    </AdminPage>
  );
}
