import { ThemeCodePanel } from "~/features/theme-code/components/theme-code-panel";
import { Banner, BlockStack, Card, InlineStack } from "@shopify/polaris";
import { useState, type ReactElement, type ReactNode } from "react";
import type { changeDefinition } from "~/features/content/changes/change-definition.server";
import type { deleteSafely } from "~/features/content/changes/delete-safely.server";
import type { rename } from "~/features/content/changes/rename.server";
import { blankDraft, mergeDefinitions, withoutDraftIds } from "~/features/content/components/definition-draft";
import { DisplayChoice } from "~/features/content/components/display-choice";
import { FieldForm } from "~/features/content/components/field-form";
import { RenameCard } from "~/features/content/components/rename-card";
import { SectionForm } from "~/features/content/components/section-form";
import { choicesIn } from "~/features/content/components/use-display";
import { TagsCard } from "~/features/mirror/components/tags-card";
import { InputServicesProvider } from "~/features/pickers/components/input-services-provider";
import type { deleteField, renameField, saveField } from "~/features/resource-fields/change-field.server";
import { UsageProvider } from "~/features/where-used/components/used-by";
import type { Outcome, Versioned } from "~/model/base/errors";
import { suggestName } from "~/model/base/names";
import { ACCOUNT_ACCESS, TRANSLATIONS_ACCESS, type ScopeSummary } from "~/model/base/resource";
import { describeDefinition } from "~/model/content/definitions/describe-definition";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { withDisplay } from "~/model/content/definitions/layout";
import { accessOf } from "~/model/content/resource-fields/open-fields";
import { reshapedNames } from "~/model/content/shop/check-against-stored";
import { callAction } from "~/ui/actions/call-action";
import { useAccessRequest } from "~/ui/actions/use-access-request";
import { CommandButton } from "~/ui/buttons/command-button";
import { EditorPage } from "~/ui/editor/editor-page";
import { useEditor } from "~/ui/editor/use-editor";
import type { DefinitionDraft, DefinitionPage } from "../definition-pages.server";
import { CustomerAccountCard } from "./customer-account-card";
import { LabelTranslations } from "./label-translations";
import { eachHasItsOwn, NamespaceInput, OwnerChoice, OwnerSettings } from "./owner-settings";

interface Props extends DefinitionPage {
  creates?: GlobalDefinition["kind"];
}

/** What differs between shared content and a resource field: the actions, and the pages around them. */
interface Place {
  list: { content: string; url: string };
  back: { content: string; url: string };
  /** Where its values are entered. */
  valuesUrl: string;
  settingsUrl: (name: string) => string;
  save: (version: string | null) => Promise<Outcome<Versioned<DefinitionDraft>>>;
  rename: (names: Record<"from" | "to", string>) => Promise<Outcome<null>>;
  remove: (version: string) => Promise<Outcome<null>>;
}

function placeOf(draft: DefinitionDraft, scopes: ScopeSummary[]): Place {
  const { scope, namespace = "", appliesTo = [], fallback, ...definition } = draft;
  const { name, label } = definition;
  const value = withoutDraftIds(definition);
  if (scope === undefined)
    return {
      list: { content: "Content", url: "/app/globals" },
      back: { content: label, url: `/app/globals/${name}` },
      valuesUrl: `/app/globals/${name}`,
      settingsUrl: (current) => `/app/globals/${current}/definition`,
      save: (version) => callAction<typeof changeDefinition>("save-definition", { value, version }),
      rename: (names) => callAction<typeof rename>("rename", names),
      remove: (version) => callAction<typeof deleteSafely>("delete-definition", { name, version }),
    };
  const named = { scope, key: `${namespace}.${name}` };
  const list = {
    content: `${scopes.find((own) => own.name === scope)?.label ?? ""} fields`,
    url: `/app/fields/${scope}`,
  };
  return {
    list,
    back: list,
    valuesUrl: `/app/owners/${scope}`,
    settingsUrl: (current) => `${list.url}/${namespace}.${current}`,
    save: (version) =>
      callAction<typeof saveField>("save-field", {
        value: { ...value, scope, namespace, appliesTo, fallback },
        version,
      }),
    rename: (names) => callAction<typeof renameField>("rename-field", { ...named, ...names }),
    remove: (version) => callAction<typeof deleteField>("delete-field", { ...named, version }),
  };
}

const NoUsage = ({ children }: { children: ReactNode }): ReactNode => children;

export function DefinitionEditor({ saved: loaded, creates = "field", start, ...page }: Props): ReactElement {
  const { namesWithValues, shop, readOnly, scopes, fixed } = page;
  const isNew = loaded === null;
  const requestAccess = useAccessRequest();
  const [lacksAccountAccess, setLacksAccountAccess] = useState(page.lacksAccountAccess === true);
  const allow = async (wanted: string[]): Promise<void> => {
    if ((await requestAccess(...wanted)) && wanted.includes(ACCOUNT_ACCESS.write)) setLacksAccountAccess(false);
  };
  // Without this access, the change's question warns that Shopify's translations won't follow.
  const withTranslations = async <Result,>(call: () => Promise<Result>): Promise<Result> => {
    if (page.lacksTranslationAccess) await requestAccess(TRANSLATIONS_ACCESS);
    return call();
  };
  const editor = useEditor<{ value: DefinitionDraft; version: string | null }>({
    initial: loaded ?? { value: { ...blankDraft(creates), ...start }, version: null },
    async save(draft, version, { value: before }) {
      const needed = page.accessNeeded.find(({ scope }) => scope.name === draft.scope);
      const wanted = [
        ...(needed ? [needed.accessScope] : []),
        ...(accessOf(draft) && !accessOf(before) && lacksAccountAccess ? Object.values(ACCOUNT_ACCESS) : []),
      ];
      if (wanted.length > 0) await allow(wanted);
      const save = (): ReturnType<Place["save"]> => placeOf(draft, scopes).save(version);
      return version !== null && reshapedNames(before, draft).length > 0 ? withTranslations(save) : save();
    },
    merge: mergeDefinitions,
    nextPage: ({ value }) => (isNew ? placeOf(value, scopes).valuesUrl : undefined),
  });
  const { draft, errors } = editor;
  const { value: saved, version } = editor.saved;
  const onChange = (patch: Partial<DefinitionDraft>, mended = Object.keys(patch)): void => {
    editor.edit((current) => ({ ...current, ...patch }) as DefinitionDraft, ...mended);
  };
  const form = { errors, isNew, onChange, disabled: readOnly !== null };
  const scope = scopes.find(({ name }) => name === draft.scope);
  const takenNames = page.takenNames[draft.scope ?? ""] ?? [];
  const place = placeOf(saved, scopes);
  // Nothing points at a resource field.
  const Usage = isNew || scope ? NoUsage : UsageProvider;
  const ofOwner = scope && {
    privacy: scope.isPrivate
      ? `The fields of ${scope.plural.toLowerCase()} are never sent to the storefront.${scope.name === "customer" ? " What customers see of their own is set under “In customer accounts”." : ""}`
      : undefined,
    advanced: <NamespaceInput {...form} draft={draft} />,
  };

  return (
    <EditorPage
      title={isNew ? `Add ${draft.kind}` : `${saved.label} settings`}
      subtitle={!isNew && scope ? eachHasItsOwn(scope) : undefined}
      backAction={isNew ? place.list : place.back}
      secondaryActions={!isNew && scope ? [{ content: "Enter values", url: place.valuesUrl }] : undefined}
      readOnly={readOnly}
      editor={editor}
      describe={describeDefinition}
    >
      {isNew && <OwnerChoice {...form} {...{ scopes, scope }} />}
      {fixed && <Banner tone="info">{fixed} You can still choose how this app shows it.</Banner>}
      <InputServicesProvider shop={shop}>
        {draft.kind === "section" ? (
          <Usage version={version}>
            <SectionForm {...form} {...{ takenNames, namesWithValues, ofOwner }} section={draft} />
          </Usage>
        ) : (
          <Card>
            <FieldForm
              {...form}
              field={draft}
              mayRepeat
              isFixed={fixed !== undefined}
              ofOwner={ofOwner}
              hasValues={namesWithValues.length > 0}
              suggest={(label) => suggestName(label, takenNames)}
            />
          </Card>
        )}
      </InputServicesProvider>
      {scope && !scope.isPrivate && scope.name !== "shop" && draft.kind === "section" && draft.repeatable && (
        <Card>
          <BlockStack gap="200">
            <DisplayChoice
              isOwn
              global={draft}
              display={choicesIn(draft)}
              disabled={form.disabled}
              onChange={(display) => {
                editor.edit((current) => withDisplay(current, display));
              }}
            />
          </BlockStack>
        </Card>
      )}
      {scope && <OwnerSettings {...form} {...{ draft, scope }} globals={page.globals} />}
      {scope?.name === "customer" && draft.kind === "field" && (
        <CustomerAccountCard
          {...form}
          field={draft}
          onAllow={accessOf(saved) && lacksAccountAccess ? () => void allow(Object.values(ACCOUNT_ACCESS)) : undefined}
        />
      )}
      {(scope ? scope.name === "product" : draft.kind === "section" && !isNew) && (
        <TagsCard
          draft={draft}
          saved={saved}
          error={errors.tagPrefix}
          disabled={form.disabled}
          onChange={(tagPrefix) => {
            onChange({ tagPrefix });
          }}
        />
      )}
      {scope && (!scope.isPrivate || accessOf(draft)) && !isNew && <LabelTranslations {...form} {...{ draft, shop }} />}
      {page.themeCode && <ThemeCodePanel code={page.themeCode} />}
      {version !== null && !readOnly && !fixed && (
        <>
          <RenameCard
            global={saved}
            hasUnsavedChanges={editor.isDirty}
            rename={(names) => withTranslations(() => place.rename(names))}
            onRenamed={(name) => {
              editor.leave(place.settingsUrl(name));
            }}
          />
          <InlineStack align="end">
            <CommandButton
              tone="critical"
              call={() => withTranslations(() => place.remove(version))}
              message={`${saved.label} deleted`}
              onDone={() => {
                editor.leave(place.list.url);
              }}
            >{`Delete ${saved.kind}`}</CommandButton>
          </InlineStack>
        </>
      )}
    </EditorPage>
  );
}
