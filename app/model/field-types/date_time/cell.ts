import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { parseDate } from "../date/type";
import { readMoment } from "../shared/spelled-date";
import { fromWallTime } from "./time-zone";

/** A time without a zone is the store's own, as in the editor. */
const dateTime: SheetForm<string> = {
  temporal: "date-time",
  read(text, context) {
    const moment = readMoment(text, context);
    if (moment instanceof Invalid) return moment;
    const { day, time, offset } = moment;
    const minute =
      typeof parseDate(day) === "string" ? fromWallTime(`${day}T${time.slice(0, 5)}`, context.timeZone) : NaN;
    if (offset || Number.isNaN(minute)) return `${day}T${time}${offset ?? ""}`;
    return new Date(minute + Number(time.slice(6)) * 1000).toISOString();
  },
};

export default dateTime;
