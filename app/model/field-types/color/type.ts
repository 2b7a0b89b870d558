import { Invalid, type FieldType } from "../contracts/contract";
import { fromText, keptAsText } from "../shared/text-value";

export const color: FieldType<string> = {
  label: "Color",
  ...keptAsText("color"),
  parse: fromText((text) => {
    const digits = /^#?([0-9a-f]{6}|[0-9a-f]{3})$/i.exec(text.trim())?.[1];
    if (!digits) return new Invalid("Enter a hex color, such as #1a7f5a.");
    return `#${digits.length === 3 ? digits.replaceAll(/./g, "$&$&") : digits}`;
  }),
};
