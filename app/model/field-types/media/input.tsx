import { Button, InlineStack, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ResourceSummary } from "~/model/base/resource";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { ChosenItem, listEdits } from "../shared/chosen-item";
import { InputGroup } from "../shared/input-group";
import { filenameOf, parseItem, type MediaItem } from "./media-item";
import { UploadButton } from "./upload-button";

function itemFor({ id, url = "", file }: ResourceSummary): MediaItem[] {
  const item = parseItem({ id, url, ...file });
  return item ? [item] : [];
}

export default function MediaInput(props: InputProps): ReactElement {
  const { field, disabled, onChange } = props;
  const { targets, pick } = useInputServices();
  const multiple = field.rules.multiple ?? false;
  const items = [props.value].flat().flatMap((item) => parseItem(item) ?? []);
  const add = (files: ResourceSummary[]): void => {
    if (files.length > 0) onChange([...(multiple ? items : []), ...files.flatMap(itemFor)]);
  };
  const chosen = items.flatMap(({ id }) => id ?? []);

  return (
    <InputGroup {...props}>
      {items.map((item, index) => (
        <ChosenItem
          key={index}
          resource={item.id ? targets[item.id] : undefined}
          fallbackTitle={filenameOf(item) || "Image"}
          fallbackImage={item.url}
          disabled={disabled}
          {...listEdits(items, index, onChange)}
        >
          <TextField
            label="Alt text"
            labelHidden
            prefix="Alt:"
            placeholder="What the image shows"
            autoComplete="off"
            size="slim"
            disabled={disabled}
            value={item.alt}
            onChange={(alt) => {
              onChange(items.with(index, { ...item, alt }));
            }}
          />
        </ChosenItem>
      ))}
      <InlineStack gap="200" blockAlign="center">
        <Button
          disabled={disabled}
          onClick={() =>
            void pick({ kind: "file", title: `Select for ${props.label}`, multiple, chosen, imagesOnly: true }).then(
              add,
            )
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
