import { choiceCalled } from "../shared/cell-forms";
import type { SheetForm } from "../sheet-contract";

const selection: SheetForm<string> = { read: (text, { rules }) => choiceCalled(text, rules.choices) };

export default selection;
