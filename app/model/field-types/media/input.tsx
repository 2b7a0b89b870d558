import { Button, InlineStack, Link, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ResourceSummary } from "~/model/base/resource";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { ChosenItem, listEdits } from "../shared/chosen-item";
import { InputGroup } from "../shared/input-group";
import { FocalPointButton } from "./focal-point-button";
import { readableName, isFileReference, isImage, itemForFile, parseItem } from "./media-item";
import { UploadButton } from "./upload-button";

export default function MediaInput(props: InputProps): ReactElement {
  const { field, disabled, onChange } = props;
  const { targets, pick } = useInputServices();
  const multiple = field.rules.multiple ?? false;
  const items = [props.value].flat().flatMap((item) => parseItem(item) ?? []);
  const add = (files: ResourceSummary[]): void => {
    if (files.length > 0) onChange([...(multiple ? items : []), ...files.flatMap((file) => itemForFile(file) ?? [])]);
  };
  const hasOwnAlt = !isFileReference(field.shopify?.type);
  const chosen = items.flatMap(({ id }) => id ?? []);

  return (
    <InputGroup {...props}>
      {items.map((item, index) => (
        <ChosenItem
          key={index}
          resource={item.id ? targets[item.id] : undefined}
          fallbackTitle={readableName(item) || "Image"}
          fallbackImage={isImage(item) ? item.url : undefined}
          disabled={disabled}
          {...listEdits(items, index, onChange)}
        >
          {!isImage(item) && (
            <Link url={item.url} target="_blank">
              Open file
            </Link>
          )}
          {hasOwnAlt && (
            <TextField
              label={isImage(item) ? "Alt text" : "Link text"}
              labelHidden
              prefix={isImage(item) ? "Alt:" : "Link text:"}
              placeholder={isImage(item) ? "What the image shows" : "What the file is"}
              autoComplete="off"
              size="slim"
              disabled={disabled}
              value={item.alt}
              onChange={(alt) => {
                onChange(items.with(index, { ...item, alt }));
              }}
            />
          )}
          {item.id && <FocalPointButton id={item.id} crop={field.rules.crop} disabled={disabled} />}
        </ChosenItem>
      ))}
      <InlineStack gap="200" blockAlign="center">
        <Button
          disabled={disabled}
          onClick={() =>
            void pick({
              kind: "file",
              title: `Select for ${props.label}`,
              multiple,
              chosen,
              imagesOnly: !field.rules.anyFile,
            }).then(add)
          }
        >
          Select from Files
        </Button>
        <UploadButton
          disabled={disabled}
          onUploaded={(file) => {
            add([file]);
          }}
        />
      </InlineStack>
    </InputGroup>
  );
}
