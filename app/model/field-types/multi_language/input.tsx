import { TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import { isObject } from "~/model/base/json";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { InputGroup } from "../shared/input-group";
import { textAt } from "../shared/json-form";

export default function MultiLanguageInput(props: InputProps): ReactElement {
  const { locales } = useInputServices().shop;
  const texts = isObject(props.value) ? props.value : {};
  const removed = Object.keys(texts).filter((code) => !locales.some(({ locale }) => locale === code));
  const languages = [
    ...locales.map(({ locale, name, published }) => ({ locale, label: published ? name : `${name} (not published)` })),
    ...removed.map((locale) => ({ locale, label: `${locale} (not a language of your store)` })),
  ];
  return (
    <InputGroup {...props}>
      <div className="nested-inputs">
        {languages.map(({ locale, label }, index) => (
          <TextField
            key={locale}
            label={label}
            multiline
            autoComplete="off"
            disabled={props.disabled}
            placeholder={index > 0 ? textAt(texts, locales[0]?.locale ?? "") : undefined}
            value={textAt(texts, locale)}
            onChange={(text) => {
              const next = Object.entries({ ...texts, [locale]: text }).filter(([, other]) => other !== "");
              props.onChange(next.length > 0 ? Object.fromEntries(next) : null);
            }}
          />
        ))}
      </div>
    </InputGroup>
  );
}
