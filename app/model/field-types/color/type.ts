import { Invalid, type FieldType } from "../contracts/contract";
import { fromText, keptAsText } from "../shared/text-value";

const SWATCH_STYLE =
  "display: inline-block; width: 1em; height: 1em; border: 1px solid; border-radius: 50%; vertical-align: middle";

export const color: FieldType<string> = {
  label: "Color",
  ...keptAsText("color"),
  parse: fromText((text) => {
    const digits = /^#?([0-9a-f]{6}|[0-9a-f]{3})$/i.exec(text.trim())?.[1];
    if (!digits) return new Invalid("Enter a hex color, such as #1a7f5a.");
    return `#${digits.length === 3 ? digits.replaceAll(/./g, "$&$&") : digits}`;
  }),
  liquid({ value }) {
    // Cut to a hex color's length, so that what another app stored adds no styles.
    const hex = `{{ ${value} | slice: 0, 7 | escape }}`;
    return [`<span role="img" aria-label="${hex}" style="${SWATCH_STYLE}; background-color: ${hex}"></span>`];
  },
};
