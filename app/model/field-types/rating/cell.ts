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
    const scale = scaleOf(context.validations);
    const notANumber = new Invalid(
      `“${text}” isn't a rating. Write a number from ${scale.scale_min} to ${scale.scale_max}.`,
    );
    return jsonIn(text) ?? (value instanceof Invalid ? notANumber : { value, ...scale });
  },
};

export default rating;
