import { Invalid } from "../contract";
import { jsonIn } from "../shared/cell-forms";
import { readNumber } from "../shared/spelled-number";
import type { SheetForm } from "../sheet-contract";
import { scaleOf, type Rating } from "./type";

const rating: SheetForm<Rating> = {
  numeric: "plain",
  write: ({ value }) => value,
  read(text, context) {
    const value = readNumber(text, context);
    return jsonIn(text) ?? (value instanceof Invalid ? value : { value, ...scaleOf(context.rules) });
  },
};

export default rating;
