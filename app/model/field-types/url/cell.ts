import type { SheetForm } from "../contracts/sheet-contract";

const url: SheetForm<string> = { takesLinks: true, read: (text, { link }) => link ?? text };

export default url;
