import type { ReactElement } from "react";
import { editorPath } from "~/features/content/components/language-switch";
import { TranslationEditor, type TranslationEditorProps } from "~/features/translations/components/translation-editor";
import type { Translated } from "~/features/translations/save-translations.server";
import type { TranslationPage } from "~/features/translations/translation-pages.server";
import type { Outcome } from "~/model/base/errors";
import { callAction } from "~/ui/actions/call-action";
import type { translateForLater } from "../schedule-actions.server";
import type { Scheduling } from "../schedule-pages.server";
import { LaterCard } from "./later-card";
import { ScheduleNotice } from "./schedule-notice";

const save = (input: Parameters<typeof translateForLater>[1]): Promise<Outcome<Translated & { schedule: string }>> =>
  callAction<typeof translateForLater>("translate-for-later", input);

const Later: TranslationEditorProps["Later"] = ({ editor, global: { name, label }, locale }) => (
  <LaterCard
    {...{ editor, label }}
    save={(target) => save({ name, locale, value: editor.draft, version: editor.saved.version, target })}
  />
);

export function ScheduledTranslationEditor({
  touching,
  reopened,
  ...page
}: TranslationPage & Scheduling): ReactElement {
  const notice = (
    <ScheduleNotice
      {...{ touching, reopened }}
      isTranslating
      path={editorPath(page.translated.global.name, page.language.locale)}
    />
  );
  if (!reopened) return <TranslationEditor {...page} {...{ notice, Later }} />;
  return (
    <TranslationEditor
      {...page}
      notice={notice}
      saveElsewhere={(input) => save({ ...input, target: { name: reopened.name }, isReopened: true })}
    />
  );
}
