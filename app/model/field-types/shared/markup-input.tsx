import { Banner, BlockStack, Button, InlineStack, SkeletonBodyText } from "@shopify/polaris";
import { useEffect, useState, type ReactElement } from "react";
import type { Preview } from "../contracts/contract";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { TextInput } from "./text-input";

const TYPING_PAUSE_MS = 300;
const PREVIEW_STYLE =
  "<style>body { font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere } img { max-width: 100% }</style>";

/** Made by the server, so it is exactly what the proxy will serve. */
function MarkupPreview({ field, label, value }: InputProps): ReactElement {
  const { preview } = useInputServices();
  const [result, setResult] = useState<Preview | "loading" | undefined>("loading");
  useEffect(() => {
    let isCurrent = true;
    const timer = setTimeout(() => {
      void preview(field.type, value).then((answer) => {
        if (isCurrent) setResult(answer);
      });
    }, TYPING_PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [preview, field.type, value]);

  if (result === "loading") return <SkeletonBodyText />;
  if (!result) return <Banner tone="warning">The preview couldn't be made. It tries again when you type.</Banner>;
  return (
    <>
      <iframe
        className="markup-preview"
        title={`Preview of ${label}`}
        sandbox=""
        srcDoc={PREVIEW_STYLE + result.html}
      />
      {result.dropped.length > 0 && (
        <Banner tone="warning">Not allowed, and left out: {result.dropped.join(", ")}.</Banner>
      )}
    </>
  );
}

export function MarkupInput({
  source,
  onType,
  ...props
}: InputProps & { source: string; onType: (source: string) => void }): ReactElement {
  const [showsPreview, setShowsPreview] = useState(false);
  return (
    <BlockStack gap="200">
      <TextInput
        {...props}
        monospaced
        multiline={4}
        maxHeight={400}
        value={source}
        onChange={(text) => {
          if (typeof text === "string") onType(text);
          else props.onChange(null);
        }}
      />
      <InlineStack>
        <Button
          variant="plain"
          disclosure={showsPreview ? "up" : "down"}
          ariaExpanded={showsPreview}
          onClick={() => {
            setShowsPreview(!showsPreview);
          }}
        >
          Preview
        </Button>
      </InlineStack>
      {showsPreview && <MarkupPreview {...props} />}
    </BlockStack>
  );
}
