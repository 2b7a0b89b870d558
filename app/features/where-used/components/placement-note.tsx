import { Link } from "@remix-run/react";
import { Button } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ScopeName } from "~/model/base/resource";
import { useShowing } from "./use-showing";

export function isOnProductPage({ name }: ScopeName): boolean {
  return name === "product" || name === "variant";
}

function CollectionNote(): ReactElement {
  const showing = useShowing();
  if (showing?.hasCollectionBlock)
    return <>Shoppers see it in this app's block, on the page of a published collection.</>;
  return (
    <>
      Shoppers see it once your collection pages have the block for a collection's content.{" "}
      {showing && (
        <Button variant="plain" url={showing.addCollectionBlockUrl} target="_top">
          Add that block
        </Button>
      )}
    </>
  );
}

/** What it takes for shoppers to see the content of an owner that isn't on the product page. */
export function PlacementNote({ scope }: { scope: ScopeName }): ReactElement | null {
  if (isOnProductPage(scope)) return null;
  return (
    <p className="item-note">
      {scope.name === "collection" ? (
        <CollectionNote />
      ) : (
        <>
          This app has no block for {scope.plural.toLowerCase()}, so shoppers see this only where your theme's own code
          shows it. A developer finds that code in the settings of{" "}
          <Link to={`/app/fields/${scope.name}`}>each field</Link>, and for shared content under{" "}
          <Link to="/app/reference-fields">Reference fields</Link>.
        </>
      )}
    </p>
  );
}
