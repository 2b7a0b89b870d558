import type { SheetForm } from "../contracts/sheet-contract";
import { json as type } from "./type";

const json: SheetForm<string> = { keepsEntities: true, write: (value) => type.summarize(value), read: (text) => text };

export default json;
