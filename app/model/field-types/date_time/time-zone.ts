import { Temporal } from "temporal-polyfill";

/** An instant as the clocks in a zone show it, in the form of a datetime-local input. */
export function toWallTime(time: number, timeZone: string): string {
  return Temporal.Instant.fromEpochMilliseconds(time)
    .toZonedDateTimeISO(timeZone)
    .toPlainDateTime()
    .toString({ smallestUnit: "minute" });
}

/** NaN for text that isn't a time. */
export function fromWallTime(wallTime: string, timeZone: string): number {
  try {
    return Temporal.PlainDateTime.from(wallTime).toZonedDateTime(timeZone).epochMilliseconds;
  } catch {
    return NaN;
  }
}
