import type { SheetForm } from "../contracts/sheet-contract";
import { choiceCalled } from "../shared/cell-forms";

const selection: SheetForm<string> = { read: (text, { validations }) => choiceCalled(text, validations.choices) };

export default selection;
