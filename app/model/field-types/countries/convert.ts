import { Invalid, type Converter } from "../contracts/contract";
import { jsonIn } from "../shared/cell-forms";
import { readCountries } from "./read-countries";
import type { Countries } from "./type";

const countries: Converter<Countries> = {
  fromText(text) {
    const value = jsonIn(text) ?? readCountries(text);
    return value instanceof Invalid ? text : value;
  },
};

export default countries;
