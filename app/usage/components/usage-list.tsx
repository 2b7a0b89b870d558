import { Badge } from "@shopify/polaris";
import type { ReactElement } from "react";
import { AdminPage } from "~/components/admin-page";
import { EmptyCard } from "~/components/empty-card";
import { LinkRow } from "~/components/link-row";
import { ListCard } from "~/components/list-card";
import { PageTurner } from "~/components/page-turner";
import { ResourceThumbnail } from "~/components/resource-thumbnail";
import { numericId } from "~/model/resource";
import type { UsagePage } from "../usage-pages.server";
import { CheckAgain } from "./check-again";

export function UsageList({ title, back, users, owners, next, checkedAt, awaited }: UsagePage): ReactElement {
  return (
    <AdminPage title={title} backAction={back} readOnly={null}>
      {!awaited && !users && (
        <EmptyCard heading="Nothing points here">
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
