// Merchants give and read a schedule's times as the clocks in their store's time zone show them.
import { InvalidInput } from "~/model/base/errors";
import { fromWallTime, toWallTime } from "~/model/field-types/date_time/time-zone";
import { TIME_FORMAT } from "~/ui/display/time-format";

export function spellTime(time: string, timeZone: string): string {
  return new Date(time).toLocaleString("en", { ...TIME_FORMAT, timeZone });
}

export function wallTimeOf(time: string | null, timeZone: string): string {
  return time ? toWallTime(Date.parse(time), timeZone) : "";
}

/** A time that the clocks show twice means the first, unless `current` is the second. One that they skip is refused. */
export function instantOf(
  wallTime: string,
  timeZone: string,
  current: string | null | undefined,
  path: string,
): string | null {
  if (wallTime === "") return null;
  if (current && wallTime === wallTimeOf(current, timeZone)) return current;
  const time = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/.test(wallTime) ? fromWallTime(wallTime, timeZone) : NaN;
  if (Number.isNaN(time) || new Date(time).getUTCFullYear() > 9999)
    throw new InvalidInput({ [path]: "Enter a date and a time." });
  if (!wallTime.startsWith(toWallTime(time, timeZone)))
    throw new InvalidInput({
      [path]: "The clocks go forward that night and skip this time. Choose one before or after.",
    });
  return new Date(time).toISOString();
}
