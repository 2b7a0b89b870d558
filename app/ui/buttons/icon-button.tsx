import { Button, type IconSource } from "@shopify/polaris";
import type { ReactElement } from "react";

interface Props {
  icon: IconSource;
  label: string;
  onClick: () => void;
}

export function IconButton({ icon, label, onClick }: Props): ReactElement {
  return (
    <span className="icon-button" title={label}>
      <Button variant="tertiary" icon={icon} accessibilityLabel={label} onClick={onClick} />
    </span>
  );
}
