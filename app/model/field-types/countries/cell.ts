import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import { readCountries } from "./read-countries";
import { modeAndCodes, type Countries } from "./type";

const countries: SheetForm<Countries> = {
  write(value) {
    const [mode, codes] = modeAndCodes(value);
    return `${mode} ${codes.join(", ")}`;
  },
  read(text) {
    const json = jsonIn(text);
    return Array.isArray(json) ? { only: json } : (json ?? readCountries(text));
  },
};

export default countries;
