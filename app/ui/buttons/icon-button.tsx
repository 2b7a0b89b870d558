import { Button, type IconSource } from "@shopify/polaris";
import type { ReactElement } from "react";

type Props = { icon: IconSource; label: string } & ({ onClick: () => void } | { url: string });

export function IconButton({ icon, label, ...action }: Props): ReactElement {
  return (
    <span className="icon-button" title={label}>
      <Button variant="tertiary" icon={icon} accessibilityLabel={label} {...action} />
    </span>
  );
}
