export type Position = "raised" | "lowered";

/** By the ordinary text that each stands for. */
function byPlainForm(characters: string): Map<string, string> {
  return new Map(Array.from(characters, (small) => [small.normalize("NFKC"), small]));
}

const SMALL: Record<Position, Map<string, string>> = {
  raised: byPlainForm("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ, "),
  lowered: byPlainForm("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ, "),
};
const FRACTIONS = byPlainForm("½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞");
const TRADEMARKS = byPlainForm("™℠");
// Signs, a footnote in brackets and cents after their point say the same on the line.
const SAME_ON_THE_LINE = /^([^\p{L}\p{Nd}+−–-]+|\[[^\]]*\]|[.,]\d\d)$/u;
const ORDINAL_ENDING = /^(st|nd|rd|th|er|re|ère|ème|nde)$/i;
// More than that are a word, which screen readers and search would no longer know.
const MAX_SMALL_LETTERS = 2;

function inSmallCharacters(text: string, position: Position): string | undefined {
  const small = Array.from(text.replaceAll(/[–-]/g, "−"), (character) => SMALL[position].get(character));
  return small.includes(undefined) ? undefined : small.join("");
}

/** `3/4` as `¾`, and `5/16` as `⁵⁄₁₆`. Nothing for any other text. */
export function spellFraction(text: string): string | undefined {
  const [, above, below] = /^(\d+)\s*[/⁄∕]\s*(\d+)$/.exec(text) ?? [];
  if (!above || !below) return undefined;
  const parts = [inSmallCharacters(above, "raised"), inSmallCharacters(below, "lowered")];
  return FRACTIONS.get(`${above}⁄${below}`) ?? parts.join("⁄");
}

/** Raised or lowered text in characters that need no formatting. Nothing where there are none that say the same. */
export function spellSmall(text: string, position: Position, isAfterDigit: boolean): string | undefined {
  if (SAME_ON_THE_LINE.test(text) || (isAfterDigit && ORDINAL_ENDING.test(text))) return text;
  const isShort = (text.match(/\p{L}/gu) ?? []).length <= MAX_SMALL_LETTERS;
  return (
    TRADEMARKS.get(text.toUpperCase()) ??
    spellFraction(text) ??
    (isShort ? inSmallCharacters(text, position) : undefined)
  );
}
