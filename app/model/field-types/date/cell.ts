import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { readMoment } from "../shared/spelled-date";

const date: SheetForm<string> = {
  temporal: "date",
  read(text, context) {
    const moment = readMoment(text, context);
    if (moment instanceof Invalid) return moment;
    return moment.time === "00:00:00" ? moment.day : new Invalid(`This field takes a date alone: ${moment.day}.`);
  },
};

export default date;
