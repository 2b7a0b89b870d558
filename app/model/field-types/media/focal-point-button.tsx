import { Button, InlineStack } from "@shopify/polaris";
import type { ReactElement } from "react";
import { own } from "~/model/base/json";
import { numericId } from "~/model/base/resource";
import { useInputServices } from "../contracts/input-services";

interface Props {
  id: string;
  crop: string | undefined;
  disabled: boolean | undefined;
}

export function FocalPointButton({ id, crop, disabled }: Props): ReactElement | null {
  const { targets, focalPoints, editFocalPoint } = useInputServices();
  const { url, title = "", file } = targets[id] ?? {};
  if (!url || !file?.width || !file.height) return null;
  const image = { url, width: file.width, height: file.height };
  const label = own(focalPoints, numericId(id)) ? "Change focal point" : "Set focal point";
  return (
    <InlineStack>
      <Button
        variant="plain"
        accessibilityLabel={`${label} of ${title}`}
        disabled={disabled === true || !focalPoints}
        onClick={() => {
          editFocalPoint({ id, title, image, crop });
        }}
      >
        {label}
      </Button>
    </InlineStack>
  );
}
