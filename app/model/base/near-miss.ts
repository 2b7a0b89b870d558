import { distance } from "fastest-levenshtein";
import { foldText } from "./compare-text";

const MAX_LENGTH = 255;
const MAX_SLIPS = 3;
const LETTERS_PER_SLIP = 4;

const lettersOf = (text: string): string => Array.from(text).sort().join("");

/** Two letters that have changed places are one slip. A short word that starts differently is another word. */
function slipsBetween(typed: string, meant: string): number {
  if (typed.length < 2 * LETTERS_PER_SLIP && typed[0] !== meant[0]) return Infinity;
  const apart = distance(typed, meant);
  return apart === 2 && lettersOf(typed) === lettersOf(meant) ? 1 : apart;
}

/** The candidate that `text` is probably a slip for. */
export function nearMiss(text: string, candidates: Iterable<string>): string | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const typed = foldText(text);
  let best: string | undefined = undefined;
  let least = MAX_SLIPS + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= least) continue;
    const slips = slipsBetween(typed, foldText(candidate));
    if (slips >= least || slips * LETTERS_PER_SLIP > Math.max(typed.length, candidate.length)) continue;
    best = candidate;
    least = slips;
  }
  return best;
}
