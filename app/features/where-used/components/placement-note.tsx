import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import type { ScopeName } from "~/model/base/resource";

/** What it takes for shoppers to see the content of an owner that isn't on the product page. */
export function PlacementNote({ scope: { name, plural } }: { scope: ScopeName }): ReactElement | null {
  if (name === "product" || name === "variant") return null;
  return (
    <p className="item-note">
      {name === "collection" ? (
        <>
          Shoppers see it if your collection pages have this app's block. Add that from <Link to="/app">Home</Link>.
        </>
      ) : (
        <>
          This app's block doesn't show the content of {plural.toLowerCase()}. Your theme can, with{" "}
          <Link to="/app/reference-fields">the code for its field</Link>.
        </>
      )}
    </p>
  );
}
