import type { Converter } from "../contract";

const tags: Converter<string[]> = { fromText: (text) => text.split(/[,|\r\n]/) };

export default tags;
