import { Badge } from "@shopify/polaris";
import type { ReactElement } from "react";
import { numericId } from "~/model/base/resource";
import { AdminPage } from "~/ui/page/admin-page";
import { EmptyCard } from "~/ui/page/empty-card";
import { LinkRow } from "~/ui/lists/link-row";
import { ListCard } from "~/ui/lists/list-card";
import { PageTurner } from "~/ui/lists/page-turner";
import { ResourceThumbnail } from "~/ui/display/resource-thumbnail";
import type { UsagePage } from "../usage-pages.server";
import { CheckAgain } from "./check-again";

export function UsageList({ title, back, users, owners, next, checkedAt, awaited }: UsagePage): ReactElement {
  return (
    <AdminPage title={title} backAction={back} readOnly={null}>
      {!awaited && !users && (
        <EmptyCard heading="This isn't added to a product or a page">
          Your theme may still show it directly, through a block or Liquid.
        </EmptyCard>
      )}
      {!awaited && users && (
        <ListCard title={`On ${users}`}>
          {owners.map((owner) => (
            <li key={owner.id} className="item">
              <LinkRow
                to={`/app/owners/${owner.scope}/${numericId(owner.id)}`}
                title={owner.title}
                detail={owner.product?.handle ?? owner.handle ?? ""}
                media={<ResourceThumbnail resource={owner} />}
                badges={owner.hiddenAs && <Badge tone="info">{owner.hiddenAs}</Badge>}
              />
            </li>
          ))}
        </ListCard>
      )}
      {!awaited && <PageTurner next={next} />}
      <CheckAgain checkedAt={checkedAt} awaited={awaited} />
    </AdminPage>
  );
}
