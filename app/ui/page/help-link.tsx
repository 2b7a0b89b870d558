import { FooterHelp, Link } from "@shopify/polaris";
import type { ReactElement } from "react";

/** Opens a page of the guide for merchants. `about` completes "Learn how to …". */
export function HelpLink({ page, about }: { page: string; about: string }): ReactElement {
  return (
    <FooterHelp>
      Learn how to{" "}
      <Link url={`/help/${page}.md`} target="_blank">
        {about}
      </Link>
    </FooterHelp>
  );
}
