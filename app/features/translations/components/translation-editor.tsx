import { Badge, Banner, BlockStack, Card, Checkbox, Pagination, Text } from "@shopify/polaris";
import {
  lazy,
  Suspense,
  useCallback,
  useDeferredValue,
  useEffect,
  useMemo,
  useState,
  type ComponentType,
  type ReactElement,
  type ReactNode,
} from "react";
import { LanguageSwitch } from "~/features/content/components/language-switch";
import { InputServicesProvider } from "~/features/pickers/components/input-services-provider";
import type { Outcome } from "~/model/base/errors";
import { mapValues, own, type Json } from "~/model/base/json";
import { mergeProperties, type Sides } from "~/model/base/merge";
import { aliasesOf } from "~/model/content/values/rename";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { summarizeCell } from "~/model/content/values/tables";
import {
  describeProgress,
  describeText,
  hashOfOriginal,
  inTranslation,
  progressOf,
  statusOf,
  textsIn,
  wordsOf,
  type TranslatableText,
} from "~/model/content/translations/translatable-texts";
import { callAction } from "~/ui/actions/call-action";
import { EditorPage } from "~/ui/editor/editor-page";
import { HelpLink } from "~/ui/page/help-link";
import { CardHeader } from "~/ui/lists/list-card";
import { useEditor, type Editor } from "~/ui/editor/use-editor";
import type { saveTranslations, Translated, TranslationDraft } from "../save-translations.server";
import type { TranslationPage } from "../translation-pages.server";
import { TextEditor } from "./text-editor";

const DraftPreview = lazy(() => import("~/features/content/components/draft-preview"));
const TEXTS_PER_PAGE = 30;
const MAX_PREVIEWED_ROWS = 12;

export interface TranslationEditorProps extends TranslationPage {
  /** These belong to schedules, so the route supplies them. */
  Later?: ComponentType<{ editor: Editor<Translated>; global: GlobalDefinition; locale: string }>;
  notice?: ReactNode;
  saveElsewhere?: (input: {
    name: string;
    locale: string;
    value: TranslationDraft;
    version: string;
  }) => Promise<Outcome<Translated>>;
}

/** A draft under the names that its fields have now. */
function underCurrentNames(draft: TranslationDraft, global: GlobalDefinition): TranslationDraft {
  const aliases = aliasesOf({ globals: [global] });
  return Object.fromEntries(
    Object.entries(draft).map(([id, translation]) => [
      id.replace(/^[^/]+/, (name) => own(aliases, name) ?? name),
      translation,
    ]),
  );
}

function mergeDrafts({ base, mine, theirs }: Sides<TranslationDraft>, { global }: Translated): TranslationDraft {
  const opened = underCurrentNames(base, global);
  const typed = underCurrentNames(mine, global);
  const merged = Object.entries(mergeProperties({ base: opened, mine: typed, theirs }));
  return Object.fromEntries(merged.filter(([id]) => own(typed, id) ?? !own(opened, id)));
}

export function TranslationEditor({
  translated,
  language,
  fallback,
  shop,
  targets,
  readOnly,
  Later,
  notice,
  saveElsewhere,
}: TranslationEditorProps): ReactElement {
  const { locale } = language;
  const editor = useEditor({
    initial: translated,
    save(value, version, { global: { name } }) {
      const input = { name, locale, value, version };
      return saveElsewhere?.(input) ?? callAction<typeof saveTranslations>("save-translations", input);
    },
    merge: mergeDrafts,
  });
  const { saved, draft, errors, edit } = editor;
  const { global, content } = saved;
  const texts = useMemo(
    () => textsIn(global, content).filter(({ field, original }) => wordsOf(field.type, original) !== null),
    [global, content],
  );
  const [isNarrowed, setNarrowed] = useState(false);
  const [page, setPage] = useState(0);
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
  const previewed = useMemo(() => {
    const first = mapValues(content, (rows) => rows.slice(0, MAX_PREVIEWED_ROWS));
    return inTranslation(global, first, ({ id }) => (own(deferred, id) ?? own(fallback, id))?.value);
  }, [global, content, deferred, fallback]);
  const progress = useMemo(() => describeProgress(progressOf(texts, ({ id }) => own(deferred, id))), [texts, deferred]);
  const header = useMemo(
    () => ({
      title: `${global.label} in ${language.name}`,
      titleMetadata: global.private && <Badge>Private</Badge>,
      backAction: { content: "Content", url: "/app/globals" },
      secondaryActions: [
        { content: "History", url: `/app/activity?subject=${global.name}` },
        { content: "Sheet for a translator", url: `/app/transfer?target=translations&locale=${language.locale}` },
      ],
    }),
    [global, language],
  );
  const [isMounted, setMounted] = useState(false);
  useEffect(() => {
    setMounted(true);
  }, []);

  return (
    <EditorPage
      {...header}
      readOnly={readOnly}
      editor={editor}
      describe={(version) =>
        texts.map((text) => ({
          id: text.id,
          label: describeText(text, content),
          text: summarizeCell(text.field, own(version, text.id)?.value ?? null),
        }))
      }
    >
      <LanguageSwitch {...{ shop, locale }} name={global.name} />
      {notice}
      {!language.published && (
        <Banner tone="info">{`${language.name} isn't published, so shoppers don't see this yet. You can publish it in Shopify's settings, under Languages.`}</Banner>
      )}
      <InputServicesProvider shop={shop} targets={targets}>
        <div className="with-aside">
          <Card padding="0">
            <CardHeader
              title={progress}
              note="Shoppers see the original where there is no translation, and an outdated one until you change it. A label is optional unless the layout prints it."
              action={<Checkbox label="Only missing and outdated" checked={isNarrowed} onChange={setNarrowed} />}
            />
            {listed.slice(shownPage * TEXTS_PER_PAGE, (shownPage + 1) * TEXTS_PER_PAGE).map((text) => (
              <TextEditor
                key={text.id}
                {...{ text, language }}
                title={describeText(text, content).replace(`${global.label} · `, "")}
                translation={own(draft, text.id)}
                error={own(errors, text.id)}
                disabled={readOnly !== null}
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
          <aside aria-label="On your store">
            <BlockStack gap="400">
              <Card>
                <BlockStack gap="200">
                  <Text as="h2" variant="headingSm">
                    Preview
                  </Text>
                  <Suspense fallback={<div className="block-frame" />}>
                    {isMounted ? (
                      <DraftPreview
                        global={previewed.global}
                        draft={previewed.content}
                        maxRows={MAX_PREVIEWED_ROWS}
                        locale={locale}
                      />
                    ) : (
                      <div className="block-frame" />
                    )}
                  </Suspense>
                </BlockStack>
              </Card>
              {Later && !readOnly && <Later {...{ editor, global, locale }} />}
            </BlockStack>
          </aside>
        </div>
      </InputServicesProvider>
      <HelpLink page="translate" about="translate content" />
    </EditorPage>
  );
}
