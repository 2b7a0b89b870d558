import { byteLength, byteLimitOf } from "~/model/metafield";
import { Invalid, type FieldType } from "../contract";
import { fromText, keptAsText } from "../shared/text-value";

export const parseUrl = fromText((text) => {
  const address = text.trim();
  if (byteLength(address) > byteLimitOf("url")) return new Invalid("Use an address of at most 2,048 bytes.");
  const isValid = /^(https?:\/\/[^\s/]|mailto:|tel:|sms:)\S+$/i.test(address) && URL.canParse(address);
  return isValid
    ? address
    : new Invalid("Enter a full address without spaces, starting with https://, mailto:, tel: or sms:.");
});

export const url: FieldType<string> = { label: "URL", ...keptAsText("url"), parse: parseUrl };
