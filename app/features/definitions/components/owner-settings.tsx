// The settings that only a resource field has.
import { Card, ChoiceList, FormLayout, Select, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import { AppliesToCard } from "~/features/references/components/applies-to-card";
import type { FieldErrors } from "~/model/base/errors";
import type { ScopeName, ScopeSummary } from "~/model/base/resource";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { isSameShape } from "~/model/content/resource-fields/fallback";
import { ListSelect } from "~/ui/lists/list-select";
import type { DefinitionDraft } from "../definition-pages.server";

interface FormProps {
  errors: FieldErrors;
  isNew: boolean;
  disabled: boolean;
  onChange: (patch: Partial<DefinitionDraft>) => void;
}

export function eachHasItsOwn({ name, label }: ScopeName): string {
  return name === "shop"
    ? "One value for your store, in a namespace of your choice"
    : `Each ${label.toLowerCase()} has its own`;
}

export function OwnerChoice({
  scopes,
  scope,
  disabled,
  onChange,
}: FormProps & { scopes: ScopeSummary[]; scope: ScopeSummary | undefined }): ReactElement {
  const choose = (name: string | undefined): void => {
    const hasProduct = scopes.find((other) => other.name === name)?.hasProduct;
    onChange({ scope: name, customerAccount: undefined, ...(!hasProduct && { appliesTo: undefined }) });
  };
  return (
    <Card>
      <FormLayout>
        <ChoiceList
          title="Where does its value live?"
          disabled={disabled}
          choices={[
            {
              value: "shared",
              label: "Shared content",
              helpText: "Write it once, and add it to any number of products.",
            },
            {
              value: "own",
              label: eachHasItsOwn(scope ?? { name: "product", label: "Product", plural: "" }),
              helpText:
                "Such as a product's material. It also works for variants, collections, pages, customers and more.",
            },
          ]}
          selected={[scope ? "own" : "shared"]}
          onChange={([choice]) => {
            choose(choice === "own" ? "product" : undefined);
          }}
        />
        {scope && (
          <Select
            label="Add it to"
            helpText={
              scope.isPrivate
                ? "These fields never show on your storefront's pages."
                : scope.name !== "shop"
                  ? undefined
                  : "This app's blocks don't show these fields. A developer adds them to your theme, with code that the app writes."
            }
            options={scopes.map(({ name, plural }) => ({ value: name, label: plural }))}
            disabled={disabled}
            value={scope.name}
            onChange={choose}
          />
        )}
      </FormLayout>
    </Card>
  );
}

export function NamespaceInput({
  draft,
  errors,
  isNew,
  disabled,
  onChange,
}: FormProps & { draft: DefinitionDraft }): ReactElement {
  const { namespace = "", name } = draft;
  return (
    <TextField
      label="Namespace"
      autoComplete="off"
      monospaced
      readOnly={!isNew}
      disabled={disabled}
      helpText={
        name ? `In Shopify and in your theme, it is ${namespace}.${name}` : "The first part of its name in Shopify."
      }
      value={namespace}
      error={errors.namespace}
      onChange={(typed) => {
        onChange({ namespace: typed });
      }}
    />
  );
}

interface Props extends FormProps {
  draft: DefinitionDraft;
  scope: ScopeSummary;
  globals: GlobalDefinition[];
}

export function OwnerSettings({ draft, scope, globals, errors, disabled, onChange }: Props): ReactElement {
  const fitting = globals.filter((global) => isSameShape(draft, global) || global.name === draft.fallback);
  const owner = scope.name === "shop" ? "your store" : `a ${scope.label.toLowerCase()}`.replace(/^a (?=[ao])/, "an ");
  const alike = draft.kind === "field" ? "of the same type" : "with the same types of field, in the same order";
  return (
    <>
      {!scope.isPrivate && (
        <Card>
          <ListSelect
            label={`Shared content to show where ${owner} has no value`}
            options={[
              { value: "", label: "Nothing" },
              ...fitting.map(({ name, label, private: isPrivate }) => ({
                value: name,
                label: isPrivate ? `${label} (private, so it doesn't show)` : label,
              })),
            ]}
            helpText={
              fitting.length > 0
                ? `It must be ${draft.kind === "field" ? "" : "a section "}${alike}, and shows instead of a default.`
                : `You could show shared content here, but you have none ${alike}.`
            }
            disabled={disabled || fitting.length === 0}
            value={draft.fallback ?? ""}
            error={errors.fallback}
            onChange={(name) => {
              onChange({ fallback: name || null });
            }}
          />
        </Card>
      )}
      {scope.hasProduct && (
        <AppliesToCard
          conditions={draft.appliesTo ?? []}
          error={errors.appliesTo}
          disabled={disabled}
          onChange={(appliesTo) => {
            onChange({ appliesTo });
          }}
        />
      )}
    </>
  );
}
