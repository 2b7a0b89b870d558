import { Thumbnail } from "@shopify/polaris";
import { ImageIcon } from "@shopify/polaris-icons";
import type { ReactElement } from "react";
import type { ResourceSummary } from "~/model/base/resource";

export function ResourceThumbnail({ resource }: { resource: ResourceSummary }): ReactElement {
  return <Thumbnail size="small" alt="" source={resource.imageUrl ?? ImageIcon} />;
}
