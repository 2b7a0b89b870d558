/** An instant as the clocks in a zone show it, in the form of a datetime-local input. */
export function toWallTime(time: number, timeZone: string): string {
  const digits = { month: "2-digit", day: "2-digit", hour: "2-digit", minute: "2-digit" } as const;
  const parts = new Intl.DateTimeFormat("en", { timeZone, hourCycle: "h23", year: "numeric", ...digits }).formatToParts(
    time,
  );
  const part = (type: string): string => parts.find((candidate) => candidate.type === type)?.value ?? "";
  return `${part("year").padStart(4, "0")}-${part("month")}-${part("day")}T${part("hour")}:${part("minute")}`;
}

/** NaN for text that isn't a time. The second pass corrects a first guess that fell across a change of clocks. */
export function fromWallTime(wallTime: string, timeZone: string): number {
  const asUtc = Date.parse(`${wallTime}Z`);
  const correct = (guess: number): number =>
    Number.isNaN(guess) ? NaN : guess + asUtc - Date.parse(`${toWallTime(guess, timeZone)}Z`);
  return correct(correct(asUtc));
}
