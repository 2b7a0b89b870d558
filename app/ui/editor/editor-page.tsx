import { Banner, List } from "@shopify/polaris";
import type { ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import type { Line } from "~/model/base/differences";
import type { FieldErrors } from "~/model/base/errors";
import { AdminPage, type AdminPageProps } from "../page/admin-page";
import { ConflictBanner } from "./conflict-banner";
import { DraftSaveBar } from "./draft-save-bar";
import type { EditorOf } from "./use-editor";
import { useLinkedCell } from "./use-linked-cell";

interface Props<Value> extends AdminPageProps {
  editor: Omit<EditorOf<Value>, "edit">;
  describe: (value: Value) => Line[];
  /** On a page of many fields, names the one that an error is about. */
  labelOf?: (path: string) => string | undefined;
}

const MAX_LISTED_ERRORS = 5;

function ErrorSummary({
  errors,
  labelOf,
}: { errors: FieldErrors } & Pick<Props<unknown>, "labelOf">): ReactElement | null {
  const { "": general, ...marked } = errors;
  const count = Object.keys(marked).length;
  if (!general && count === 0) return null;
  const named = Object.entries(errors).map(([path, message]) => [labelOf?.(path), message].filter(Boolean).join(": "));
  const messages = [...new Set(named)].slice(0, MAX_LISTED_ERRORS);
  return (
    <Banner
      tone="critical"
      title={count > 0 ? `Not saved: ${countOf(count, "thing")} to fix, marked below` : "Not saved"}
    >
      <List>
        {messages.map((message) => (
          <List.Item key={message}>{message}</List.Item>
        ))}
      </List>
    </Banner>
  );
}

/** A page with a draft: the save bar, and what went wrong with the last save. */
export function EditorPage<Value>({ editor, describe, labelOf, children, ...page }: Props<Value>): ReactElement {
  const { conflict } = editor;
  useLinkedCell();
  return (
    <AdminPage {...page}>
      <DraftSaveBar {...editor} />
      {conflict && (
        <ConflictBanner
          mine={describe(editor.draft)}
          theirs={describe(conflict.value)}
          onKeepMine={editor.keepMine}
          onUseTheirs={editor.discard}
        />
      )}
      <ErrorSummary labelOf={labelOf} errors={editor.errors} />
      {children}
    </AdminPage>
  );
}
