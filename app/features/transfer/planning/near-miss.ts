import { distance } from "fastest-levenshtein";
import { fold } from "../files/sheet";

const MAX_LENGTH = 255;

/** The candidate that `text` is probably a slip for. */
export function nearMiss(text: string, candidates: Iterable<string>): string | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const typed = fold(text);
  let best: string | undefined = undefined;
  let least = Math.min(3, Math.ceil(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= least) continue;
    const apart = distance(typed, candidate.toLowerCase());
    if (apart < least) [best, least] = [candidate, apart];
  }
  return best;
}
