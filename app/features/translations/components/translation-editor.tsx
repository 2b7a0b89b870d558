import { Badge, BlockStack, Card, Text } from "@shopify/polaris";
import {
  lazy,
  Suspense,
  useDeferredValue,
  useEffect,
  useMemo,
  useState,
  type ComponentType,
  type ReactElement,
  type ReactNode,
} from "react";
import { editorPath, LanguageSwitch } from "~/features/content/components/language-switch";
import { InputServicesProvider } from "~/features/pickers/components/input-services-provider";
import type { Outcome } from "~/model/base/errors";
import { mapValues, own } from "~/model/base/json";
import { mergeProperties, type Sides } from "~/model/base/merge";
import { aliasesOf } from "~/model/content/values/rename";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { describeText, inTranslation, textsIn } from "~/model/content/translations/translatable-texts";
import { callAction } from "~/ui/actions/call-action";
import { EditorPage } from "~/ui/editor/editor-page";
import { HelpLink } from "~/ui/page/help-link";
import { useEditor, type Editor } from "~/ui/editor/use-editor";
import type { saveTranslations, Translated, TranslationDraft } from "../save-translations.server";
import type { TranslationPage } from "../translation-pages.server";
import { describeDraft, hasWords, TextList, UnpublishedBanner } from "./text-list";

const DraftPreview = lazy(() => import("~/features/content/components/draft-preview"));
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
function underCurrentNames(draft: TranslationDraft, globals: GlobalDefinition[]): TranslationDraft {
  const aliases = aliasesOf({ globals });
  return Object.fromEntries(
    Object.entries(draft).map(([id, translation]) => [
      id.replace(/^[^/]+/, (name) => own(aliases, name) ?? name),
      translation,
    ]),
  );
}

export function mergeDrafts(
  { base, mine, theirs }: Sides<TranslationDraft>,
  globals: GlobalDefinition[],
): TranslationDraft {
  const opened = underCurrentNames(base, globals);
  const typed = underCurrentNames(mine, globals);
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
    merge: (sides, { global }) => mergeDrafts(sides, [global]),
  });
  const { saved, draft } = editor;
  const { global, content } = saved;
  const texts = useMemo(() => textsIn(global, content).filter(hasWords), [global, content]);
  const deferred = useDeferredValue(draft);
  const previewed = useMemo(() => {
    const first = mapValues(content, (rows) => rows.slice(0, MAX_PREVIEWED_ROWS));
    return inTranslation(global, first, ({ id }) => (own(deferred, id) ?? own(fallback, id))?.value);
  }, [global, content, deferred, fallback]);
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
      describe={(version) => describeDraft(texts, content, version)}
    >
      <LanguageSwitch {...{ shop, locale }} path={editorPath(global.name)} />
      {notice}
      <UnpublishedBanner language={language} />
      <InputServicesProvider shop={shop} targets={targets}>
        <div className="with-aside">
          <TextList
            {...{ texts, editor, language }}
            titleOf={(text) => describeText(text, content).replace(`${global.label} · `, "")}
            note="Shoppers see the original where there is no translation, and an outdated one until you change it. A label is optional unless the layout prints it. A block that shows several things prints this one’s heading too."
            disabled={readOnly !== null}
          />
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
