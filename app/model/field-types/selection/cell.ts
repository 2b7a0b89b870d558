import type { SheetForm } from "../contracts/sheet-contract";
import { choiceCalled } from "../shared/cell-forms";

const selection: SheetForm<string> = { read: (text, { rules }) => choiceCalled(text, rules.choices) };

export default selection;
