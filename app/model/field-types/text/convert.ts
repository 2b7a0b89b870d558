import type { Converter } from "../contracts/contract";

const text: Converter<string> = { fromText: (lines) => lines.replaceAll(/\s*[\r\n]\s*/g, " ") };

export default text;
