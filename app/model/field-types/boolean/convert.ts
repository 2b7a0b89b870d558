import type { Converter } from "../contracts/contract";

const boolean: Converter<boolean> = {
  fromText: (text) => (/^(yes|true|1)$/i.test(text.trim()) ? true : /^(no|false|0)$/i.test(text.trim()) ? false : text),
};

export default boolean;
