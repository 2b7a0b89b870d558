import type { Converter } from "../contract";

const text: Converter<string> = { fromText: (lines) => lines.replaceAll(/\s*[\r\n]\s*/g, " ") };

export default text;
