import { Link, useRevalidator } from "@remix-run/react";
import { Banner } from "@shopify/polaris";
import { useMemo, type ReactElement } from "react";
import { LanguageSwitch } from "~/features/content/components/language-switch";
import { InputServicesProvider } from "~/features/pickers/components/input-services-provider";
import { describeDraft, hasWords, TextList, UnpublishedBanner } from "~/features/translations/components/text-list";
import { mergeDrafts } from "~/features/translations/components/translation-editor";
import { own } from "~/model/base/json";
import { ownerPath, TRANSLATIONS_ACCESS } from "~/model/base/resource";
import { describeText, textsIn, type TranslatableText } from "~/model/content/translations/translatable-texts";
import { cellOf, type Content } from "~/model/content/values/tables";
import { callAction } from "~/ui/actions/call-action";
import { useAccessRequest } from "~/ui/actions/use-access-request";
import { EditorPage } from "~/ui/editor/editor-page";
import { useEditor } from "~/ui/editor/use-editor";
import { EmptyCard } from "~/ui/page/empty-card";
import { HelpLink } from "~/ui/page/help-link";
import type { OwnTranslationPage, saveOwnTranslations } from "../own-translations.server";

export function OwnTranslations({
  translated,
  language,
  scope,
  owner,
  shop,
  targets,
  needsAccess,
  readOnly,
}: OwnTranslationPage): ReactElement {
  const { locale } = language;
  const requestAccess = useAccessRequest();
  const { revalidate } = useRevalidator();
  const editor = useEditor({
    initial: translated,
    followsPage: true,
    save: (value, version) =>
      callAction<typeof saveOwnTranslations>("save-own-translations", {
        scope: scope.name,
        id: owner.id,
        locale,
        value,
        version,
      }),
    merge: (sides, { fields }) => mergeDrafts(sides, fields),
  });
  const { fields, content } = editor.saved;
  const texts = useMemo(
    () =>
      fields
        .flatMap((field) => textsIn(field, content))
        .filter((text) => text.place && hasWords(text) && hasOwnText(text, content)),
    [fields, content],
  );
  const path = ownerPath(scope.name, owner.id);
  const header = useMemo(
    () => ({
      title: `${owner.title} in ${language.name}`,
      backAction: { content: owner.title, url: path },
      secondaryActions: [{ content: "History", url: `/app/activity?subject=${owner.id}` }],
    }),
    [owner, language, path],
  );
  const allow = { content: "Allow access", onAction: () => void requestAccess(TRANSLATIONS_ACCESS).then(revalidate) };
  return (
    <EditorPage
      {...header}
      readOnly={readOnly}
      editor={editor}
      describe={(draft) => describeDraft(texts, content, draft)}
    >
      <LanguageSwitch {...{ shop, locale, path }} />
      <UnpublishedBanner language={language} />
      {texts.some(({ field }) => field.storedAs) && (
        <Banner tone="warning" title="Your theme's own code won't show translations of adopted fields">
          Only this app's theme blocks show them, once you have made the field public under{" "}
          <Link to={`/app/fields/${scope.name}`}>{scope.label} fields</Link>. A field that Accentuate kept in several
          languages is edited with the originals, and your theme shows it as before.
        </Banner>
      )}
      {needsAccess ? (
        <EmptyCard heading="Global Fields has no access to your translations" action={allow}>
          Shopify keeps the translations of these fields, so that your theme and Translate & Adapt show the same ones.
        </EmptyCard>
      ) : texts.length === 0 ? (
        <EmptyCard heading="There is no text to translate yet" action={{ content: "Edit the originals", url: path }}>
          Fill in this {scope.label.toLowerCase()}'s own fields first. Shared content is translated on its own page,
          under Content.
        </EmptyCard>
      ) : (
        <InputServicesProvider shop={shop} targets={targets}>
          <TextList
            {...{ texts, editor, language }}
            titleOf={(text) => describeText(text, content)}
            note="Shoppers see the original where there is no translation, and an outdated one until you change it. A field's label is translated in its settings."
            disabled={readOnly !== null}
          />
        </InputServicesProvider>
      )}
      <HelpLink page="product-fields" about="translate a product's fields" />
    </EditorPage>
  );
}

/** A default has no metafield that a translation could belong to. */
function hasOwnText({ place, field }: TranslatableText, content: Content): boolean {
  return cellOf(place && own(content, place.table.name)?.[place.index], field) !== null;
}
