import { own } from "~/model/base/json";
import type { Converter } from "../contracts/contract";

/** Plain text is the primary language's. */
const multiLanguage: Converter<Record<string, string>> = {
  toText: (texts, shop) => own(texts, shop?.locales[0]?.locale ?? "") ?? Object.values(texts)[0] ?? "",
  fromText: (text, shop) => ({ [shop?.locales[0]?.locale ?? "en"]: text }),
};

export default multiLanguage;
