import type { Converter } from "../contracts/contract";

const tags: Converter<string[]> = { fromText: (text) => text.split(/[,|\r\n]/) };

export default tags;
