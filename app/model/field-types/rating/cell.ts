import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import { readNumber } from "../shared/spelled-number";
import { scaleOf, type Rating } from "./type";

const rating: SheetForm<Rating> = {
  numeric: "plain",
  write: ({ value }) => value,
  read(text, context) {
    const value = readNumber(text, context);
    return jsonIn(text) ?? (value instanceof Invalid ? value : { value, ...scaleOf(context.validations) });
  },
};

export default rating;
