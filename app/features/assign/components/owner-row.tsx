import { Link, useSearchParams } from "@remix-run/react";
import { Badge, Checkbox, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { filterIn } from "~/model/base/list-filter";
import { numericId } from "~/model/base/resource";
import { ResourceThumbnail } from "~/ui/display/resource-thumbnail";
import type { OwnersPage } from "../owners-page.server";
import type { Selection } from "./use-selection";

const MAX_SHOWN = 6;

interface Props {
  scope: string;
  owner: OwnersPage["owners"][number];
  /** Nothing where there is nothing to do with one. */
  selection: Selection | undefined;
}

export function OwnerRow({ scope, owner, selection }: Props): ReactElement {
  const { id, title, handle, product, hiddenAs, shows, deadCount } = owner;
  // Next and previous on its page stay within what the list shows.
  const search = new URLSearchParams(filterIn(useSearchParams()[0])).toString();
  const isSelected = selection?.has(owner) ?? false;
  return (
    <li className="item owner-row" data-selected={isSelected || undefined}>
      {selection && (
        <Checkbox
          label={`Select ${title}`}
          labelHidden
          checked={isSelected}
          onChange={(isChecked) => {
            selection.set([owner], isChecked);
          }}
        />
      )}
      <ResourceThumbnail resource={owner} />
      <div className="item-body owner-columns">
        <div className="owner-title">
          <Link to={`/app/owners/${scope}/${numericId(id)}${search && `?${search}`}`}>{title}</Link>{" "}
          {hiddenAs && <Badge tone="info">{hiddenAs}</Badge>}
          <div className="item-note">{product?.handle ?? handle}</div>
        </div>
        <div>
          {shows.length + deadCount + owner.filled.length === 0 && (
            <Text as="span" tone="subdued">
              Nothing added
            </Text>
          )}
          {owner.filled.length > 0 && <p>Filled in: {owner.filled.join(", ")}</p>}
          {shows.slice(0, MAX_SHOWN).map((line) => (
            <p key={line}>{line}</p>
          ))}
          {shows.length > MAX_SHOWN && <p>and {shows.length - MAX_SHOWN} more</p>}
          {deadCount > 0 && <Badge tone="critical">{`${deadCount} deleted`}</Badge>}
        </div>
      </div>
    </li>
  );
}
