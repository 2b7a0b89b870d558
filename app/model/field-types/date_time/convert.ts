import type { Converter } from "../contracts/contract";
import { toWallTime } from "./time-zone";

const dateTime: Converter<string> = {
  toPlain: (instant, shop) => toWallTime(Date.parse(instant), shop?.timeZone ?? "UTC").slice(0, 10),
};

export default dateTime;
