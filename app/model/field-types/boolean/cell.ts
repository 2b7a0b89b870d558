import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";

// Excel writes TRUE and FALSE in the language that it is set to.
const TRUE = /^(true|t|yes|y|1|x|on|✓|✔|wahr|ja|vrai|oui|verdadero|s[ií]|vero|waar|verdadeiro|sim|sant|prawda)$/i;
const FALSE = /^(false|f|no|n|0|off|falsch|nein|faux|non|falso|onwaar|nee|não|falskt|nej|fałsz)$/i;

const boolean: SheetForm<boolean> = {
  write: (value) => (value ? "TRUE" : "FALSE"),
  read: (text) => TRUE.test(text) || (!FALSE.test(text) && new Invalid(`“${text}” is neither TRUE nor FALSE.`)),
};

export default boolean;
