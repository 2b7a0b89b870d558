import { useSearchParams } from "@remix-run/react";
import { Banner, Card, Checkbox, Pagination, Text } from "@shopify/polaris";
import { useCallback, useDeferredValue, useEffect, useMemo, useState, type ReactElement, type ReactNode } from "react";
import type { Line } from "~/model/base/differences";
import { own, type Json } from "~/model/base/json";
import type { ShopDetails } from "~/model/base/resource";
import {
  describeProgress,
  describeText,
  hashOfOriginal,
  progressOf,
  statusOf,
  wordsOf,
  type TranslatableText,
} from "~/model/content/translations/translatable-texts";
import { summarizeCell, type Content } from "~/model/content/values/tables";
import type { EditorOf } from "~/ui/editor/use-editor";
import { CardHeader } from "~/ui/lists/list-card";
import type { TranslationDraft } from "../save-translations.server";
import { TextEditor } from "./text-editor";

const TEXTS_PER_PAGE = 30;

type Language = ShopDetails["locales"][number];

interface Props {
  /** Those that have words. */
  texts: TranslatableText[];
  titleOf: (text: TranslatableText) => string;
  note: string;
  editor: EditorOf<TranslationDraft>;
  language: Language;
  disabled: boolean;
}

export function hasWords({ field, original }: TranslatableText): boolean {
  return wordsOf(field.type, original) !== null;
}

export function describeDraft(texts: TranslatableText[], content: Content, draft: TranslationDraft): Line[] {
  return texts.map((text) => ({
    id: text.id,
    label: describeText(text, content),
    text: summarizeCell(text.field, own(draft, text.id)?.value ?? null),
  }));
}

export function UnpublishedBanner({ language }: { language: Language }): ReactNode {
  return (
    !language.published && (
      <Banner tone="info">{`${language.name} isn't published, so shoppers don't see this yet. You can publish it in Shopify's settings, under Languages.`}</Banner>
    )
  );
}

/** Each text beside its translation. */
export function TextList({ texts, titleOf, note, editor, language, disabled }: Props): ReactElement {
  const { saved, draft, errors, edit } = editor;
  const [isNarrowed, setNarrowed] = useState(false);
  const linked = useSearchParams()[0].get("cell");
  const [page, setPage] = useState(() =>
    Math.floor(
      Math.max(
        0,
        texts.findIndex(({ id }) => id === linked),
      ) / TEXTS_PER_PAGE,
    ),
  );
  // By what is saved, so that a text doesn't vanish while it is being typed.
  const listed = texts.filter(
    (text) =>
      !isNarrowed ||
      own(errors, text.id) !== undefined ||
      (text.isWanted && statusOf(text, own(saved.value, text.id)) !== "translated"),
  );
  const pageCount = Math.max(1, Math.ceil(listed.length / TEXTS_PER_PAGE));
  const firstFault = listed.findIndex(({ id }) => own(errors, id));
  const faultPage = Math.floor(firstFault / TEXTS_PER_PAGE);
  useEffect(() => {
    if (faultPage >= 0) setPage(faultPage);
  }, [faultPage]);
  const shownPage = Math.min(page, pageCount - 1);
  const change = useCallback(
    (text: TranslatableText, value: Json) => {
      edit(
        ({ [text.id]: replaced, ...others }) =>
          value === null
            ? others
            : { ...others, [text.id]: { value, type: text.field.type, of: hashOfOriginal(text) } },
        text.id,
      );
    },
    [edit],
  );
  const deferred = useDeferredValue(draft);
  const progress = useMemo(() => describeProgress(progressOf(texts, ({ id }) => own(deferred, id))), [texts, deferred]);
  return (
    <Card padding="0">
      <CardHeader
        title={texts.length > 0 && !texts.some(({ isWanted }) => isWanted) ? "Optional translations" : progress}
        note={note}
        action={<Checkbox label="Only missing and outdated" checked={isNarrowed} onChange={setNarrowed} />}
      />
      {listed.slice(shownPage * TEXTS_PER_PAGE, (shownPage + 1) * TEXTS_PER_PAGE).map((text) => (
        <TextEditor
          key={text.id}
          {...{ text, language }}
          title={titleOf(text)}
          translation={own(draft, text.id)}
          error={own(errors, text.id) ?? own(errors, text.name)}
          disabled={disabled}
          onChange={change}
        />
      ))}
      {(pageCount > 1 || listed.length === 0) && (
        <div className="card-footer">
          {listed.length === 0 ? (
            <Text as="p" tone="subdued">
              Nothing is missing or outdated.
            </Text>
          ) : (
            <Pagination
              label={`Page ${shownPage + 1} of ${pageCount}`}
              hasPrevious={shownPage > 0}
              hasNext={shownPage < pageCount - 1}
              onPrevious={() => {
                setPage(shownPage - 1);
              }}
              onNext={() => {
                setPage(shownPage + 1);
              }}
            />
          )}
        </div>
      )}
    </Card>
  );
}
