import { Checkbox, Select } from "@shopify/polaris";
import { memo, type ReactElement } from "react";
import { fieldsOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { guessLayout, knownLayout, LAYOUT_LABELS, LAYOUTS, type DisplayFlag } from "~/model/content/definitions/layout";
import type { DisplayChoices } from "./use-display";

export interface DisplayChoiceProps {
  global: GlobalDefinition;
  display: DisplayChoices;
  disabled: boolean;
  /** For a section on a resource, whose variant's value always replaces its product's. */
  isOwn?: boolean;
  onChange: (display: DisplayChoices) => void;
}

interface Option {
  flag: DisplayFlag;
  label: string;
  helpText?: string;
  /** One that is ticked is offered in any case. */
  suits: boolean;
}

function optionsFor({ global, display, isOwn = false }: DisplayChoiceProps): Option[] {
  const layout = display.layout ?? guessLayout(global);
  const hasRows = global.kind === "section" && global.repeatable;
  const has = (wanted: string): boolean => fieldsOf(global).some(({ type }) => type === wanted);
  return [
    { flag: "firstOpen", label: "Start with the first row open", suits: layout.startsWith("accordion") },
    { flag: "dialog", label: "Open from a link, in a pop-up", suits: true },
    { flag: "drawer", label: "Slide it in from the side, as a drawer", suits: display.dialog },
    {
      flag: "units",
      label: "Let shoppers switch between cm and inches",
      helpText: "Write cm or in after each length, or once in its heading, as in Chest (cm).",
      suits: layout === "table" || has("table") || has("dimension"),
    },
    {
      flag: "faq",
      label: "Tell search engines that this is an FAQ",
      suits: hasRows && !has("table") && (/^(accordion|tabs)/.test(layout) || /faq|question/.test(global.name)),
    },
    {
      flag: "variantReplaces",
      label: "A variant's rows replace its product's",
      suits: global.repeatable && !isOwn,
    },
  ];
}

export const DisplayChoice = memo(function DisplayChoice(props: DisplayChoiceProps): ReactElement {
  const { global, display, disabled, onChange } = props;
  return (
    <>
      <Select
        label="Layout"
        helpText={
          display.layout?.startsWith("badges") && fieldsOf(global).length > 1
            ? "A badge shows its row's title and icon. The rest shows on hover or a tap."
            : undefined
        }
        disabled={disabled}
        options={[
          { value: "", label: `Automatic (${LAYOUT_LABELS[guessLayout(global)]})` },
          ...LAYOUTS.map((value) => ({ value, label: LAYOUT_LABELS[value] })),
        ]}
        value={display.layout ?? ""}
        onChange={(value) => {
          onChange({ ...display, layout: knownLayout(value) ?? null });
        }}
      />
      {optionsFor(props)
        .filter(({ flag, suits }) => suits || display[flag])
        .map(({ flag, label, helpText }) => (
          <Checkbox
            key={flag}
            {...{ label, helpText, disabled }}
            checked={display[flag]}
            onChange={(isTicked) => {
              onChange({ ...display, [flag]: isTicked, ...(flag === "dialog" && { drawer: false }) });
            }}
          />
        ))}
    </>
  );
});
