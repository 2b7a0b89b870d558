import { BlockStack, Button, InlineError, ProgressBar, Text } from "@shopify/polaris";
import { useId, useRef, useState, type ReactElement } from "react";
import type { ResourceSummary } from "~/model/base/resource";
import { IMAGE_TYPES } from "~/model/base/uploads";
import { useInputServices, type UploadState } from "../contracts/input-services";

interface Props {
  disabled: boolean | undefined;
  onUploaded: (file: ResourceSummary) => void;
}

export function UploadButton({ disabled, onUploaded }: Props): ReactElement {
  const { upload } = useInputServices();
  const [state, setState] = useState<UploadState>();
  const [failure, setFailure] = useState<string>();
  const chooser = useRef<HTMLInputElement>(null);
  // An upload outlasts many renders, and must be added to the images as they are when it ends.
  const finish = useRef(onUploaded);
  finish.current = onUploaded;
  const id = useId();

  const start = async (file: File): Promise<void> => {
    setFailure(undefined);
    setState({ stage: "uploading", fraction: 0 });
    try {
      const uploaded = await upload(file, setState);
      finish.current(uploaded);
    } catch (error) {
      setFailure((error as Error).message);
    }
    setState(undefined);
  };
  return (
    <>
      <Button disabled={disabled || state !== undefined} onClick={() => chooser.current?.click()}>
        Upload image
      </Button>
      <input
        ref={chooser}
        type="file"
        hidden
        accept={IMAGE_TYPES.join()}
        onChange={({ target }) => {
          const file = target.files?.[0];
          target.value = "";
          if (file) void start(file);
        }}
      />
      <div role="status">
        {state && (
          <BlockStack gap="100">
            <Text as="p" id={id} tone="subdued">
              {state.stage === "uploading"
                ? `Uploading, ${Math.round(state.fraction * 100)}%`
                : "Shopify is processing the image…"}
            </Text>
            <ProgressBar
              size="small"
              ariaLabelledBy={id}
              progress={state.stage === "uploading" ? state.fraction * 100 : 100}
            />
          </BlockStack>
        )}
      </div>
      {failure && <InlineError fieldID={id} message={failure} />}
    </>
  );
}
