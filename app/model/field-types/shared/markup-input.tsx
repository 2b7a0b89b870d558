import { Banner, BlockStack, Button, InlineStack, SkeletonBodyText } from "@shopify/polaris";
import { useEffect, useState, type ClipboardEvent, type ReactElement } from "react";
import type { Preview } from "../contracts/contract";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { clipboardOf, holdsMarkdown, isFromCodeEditor } from "./clipboard";
import { embedsInput } from "./embeds";
import { TextInput } from "./text-input";
import { looksLikeHtml } from "./text-to-html";

const TYPING_PAUSE_MS = 300;
const PREVIEW_STYLE =
  "<style>body { font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere } img { max-width: 100% }</style>";

/** Turns the clipboard's HTML into source. Nothing where its plain text says the same. */
type ConvertPaste = (html: string) => Promise<{ source: string; dropped: string[] } | undefined>;

/** Made by the server, so it is exactly what the proxy will serve. Nothing where it couldn't be made. */
function usePreview({ field, value }: InputProps, isWanted: boolean): Preview | "loading" | undefined {
  const { preview } = useInputServices();
  const [result, setResult] = useState<Preview | "loading" | undefined>("loading");
  const [previous] = useState(value);
  const { type, rules } = field;
  useEffect(() => {
    if (!isWanted) return;
    let isCurrent = true;
    const timer = setTimeout(() => {
      void preview({ type, value, previous, embeds: rules.embeds }).then((answer) => {
        if (isCurrent) setResult(answer);
      });
    }, TYPING_PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [preview, type, value, previous, rules.embeds, isWanted]);
  return result;
}

function PreviewFrame({ label, result }: { label: string; result: ReturnType<typeof usePreview> }): ReactElement {
  if (result === "loading") return <SkeletonBodyText />;
  if (!result) return <Banner tone="warning">The preview couldn't be made. It tries again when you type.</Banner>;
  return (
    <iframe className="markup-preview" title={`Preview of ${label}`} sandbox="" srcDoc={PREVIEW_STYLE + result.html} />
  );
}

/** A text box takes only a paste's plain text, which has lost its bold, links and lists. Gives what was left out. */
async function pasteFormatted(event: ClipboardEvent, convert: ConvertPaste): Promise<string[]> {
  const clipboard = clipboardOf(event.clipboardData);
  const { text, html } = clipboard;
  // A code editor or a chat's block of code also puts HTML on the clipboard, but its text is the source that is meant.
  if (!html || looksLikeHtml(text) || isFromCodeEditor(clipboard) || holdsMarkdown(clipboard)) return [];
  event.preventDefault();
  const converted = await convert(html).catch(() => undefined);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else inserts so that Ctrl+Z takes it back
  document.execCommand("insertText", false, converted?.source ?? text);
  return converted?.dropped ?? [];
}

export function MarkupInput({
  convertPaste,
  source,
  onType,
  ...props
}: InputProps & { convertPaste: ConvertPaste; source: string; onType: (source: string) => void }): ReactElement {
  const [showsPreview, setShowsPreview] = useState(false);
  const [hasTypedTags, setHasTypedTags] = useState(false);
  const [lostInPaste, setLostInPaste] = useState<string[]>([]);
  const result = usePreview(props, showsPreview || hasTypedTags);
  const { dropped = [], refusal, isKept } = typeof result === "object" ? result : {};
  const leftOut = [...lostInPaste, ...(isKept ? [] : dropped)];
  return (
    <BlockStack gap="200">
      <div onPaste={(event) => void pasteFormatted(event, convertPaste).then(setLostInPaste)}>
        <TextInput
          {...props}
          monospaced
          multiline={4}
          maxHeight={400}
          value={source}
          onChange={(text) => {
            if (typeof text !== "string") props.onChange(null);
            else onType(text);
            if (typeof text === "string" && text.includes("<")) setHasTypedTags(true);
          }}
        />
      </div>
      {refusal && !props.error && <Banner tone="critical">{refusal}</Banner>}
      {refusal && (
        <p className="item-note">
          To add or change code that you trust, tick “{embedsInput.label}” in this field's settings.
        </p>
      )}
      {!refusal && leftOut.length > 0 && <Banner tone="warning">Left out for shoppers: {leftOut.join(", ")}.</Banner>}
      {isKept && (
        <Banner>
          Kept for your theme's own code: {dropped.join(", ")}. The app's blocks and the preview leave that out.
        </Banner>
      )}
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
      {showsPreview && <PreviewFrame label={props.label} result={result} />}
    </BlockStack>
  );
}
