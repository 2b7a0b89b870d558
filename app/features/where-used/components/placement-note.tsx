import { Link } from "@remix-run/react";
import { Button } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ScopeName } from "~/model/base/resource";
import { OWNER_PAGES, type OwnerPage } from "~/model/content/definitions/layout";
import { useShowing } from "./use-showing";

export function isOnProductPage({ name }: ScopeName): boolean {
  return name === "product" || name === "variant";
}

function BlockNote({ template }: { template: OwnerPage }): ReactElement | null {
  const showing = useShowing();
  if (!showing) return null;
  if (showing.has("references", template))
    return <>Shoppers see it in this app's block, as long as the {template} is published.</>;
  return (
    <>
      Shoppers see it once your theme has this app's block on {template === "page" ? "pages" : `${template} pages`}.{" "}
      <Button variant="plain" url={showing.links.owner[template]} target="_top">
        Add that block
      </Button>
    </>
  );
}

/** What it takes for shoppers to see the content of an owner that isn't on the product page. */
export function PlacementNote({ scope }: { scope: ScopeName }): ReactElement | null {
  if (isOnProductPage(scope)) return null;
  const template = OWNER_PAGES.find((name) => name === scope.name);
  return (
    <p className="item-note">
      {template ? (
        <BlockNote template={template} />
      ) : (
        <>
          This app has no theme block for {scope.plural.toLowerCase()}, so your store shows this only where your theme's
          own code shows it. A developer finds that code in the settings of{" "}
          <Link to={`/app/fields/${scope.name}`}>each field</Link>, and for shared content under{" "}
          <Link to="/app/reference-fields">Reference fields</Link>.
        </>
      )}
    </p>
  );
}
