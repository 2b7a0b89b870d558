// Turns what review apps write in a cell into what the review's field takes.
import { Invalid } from "~/model/field-types/contracts/contract";
import { jsonIn } from "~/model/field-types/shared/cell-forms";
import { fold, isClear, tidy, type Cell } from "../files/sheet";

const YES = /^(active|published|public|approved|visible|ok|true|yes|1)$/;
const NO =
  /^(draft|unpublished|hidden|pending|not yet|rejected|disapproved|spam|flagged|archived|removed|deleted|false|no|0)$/;
const LANGUAGES = new Intl.DisplayNames("en", { type: "language", fallback: "none" });

const wordsIn = (cell: Cell): string => fold(cell).replaceAll(/[\s_-]+/g, " ");

export function isPublishedBy(cell: Cell): boolean | Invalid {
  if (YES.test(wordsIn(cell))) return true;
  return NO.test(wordsIn(cell)) ? false : new Invalid("Write Active to publish the review, or Draft.");
}

function verification(cell: Cell): Cell {
  const words = wordsIn(cell);
  if (/^(verified (buyer|purchase)|confirmed buyer|buyer|verified|true|yes|1)$/.test(words)) return "verified_buyer";
  if (words === "verified reviewer") return "verified_reviewer";
  return /^(unverified|not verified|anonymous( user)?|nothing|not yet|false|no|0)$/.test(words) ? "unverified" : cell;
}

function stars(cell: Cell): Cell {
  const text = tidy(cell);
  if (/^★+☆*$/.test(text)) return text.replaceAll("☆", "").length;
  return /^([\d.,]+) ?(stars?|(\/|out of) ?5( stars)?)$/i.exec(text)?.[1] ?? cell;
}

/** Shopify asks for the two letters of ISO 639-1, without a region. */
function language(cell: Cell): Cell | Invalid {
  const code = /^([a-z]{2})([-_]\w+)?$/.exec(fold(cell))?.[1];
  return code && LANGUAGES.of(code) ? code : new Invalid("Write the language's code of two letters, such as en or fr.");
}

const oneLine = (cell: Cell): Cell => (tidy(cell).includes("\n") ? tidy(cell).replaceAll(/\s*\n\s*/g, " ") : cell);

const READERS: Record<string, (cell: Cell) => Cell | Invalid> = {
  app_verification_status: verification,
  rating: stars,
  language,
  title: oneLine,
  author_display_name: oneLine,
};

export function asFieldCell(key: string, cell: Cell): Cell | Invalid {
  return isClear(cell) ? cell : (READERS[key]?.(cell) ?? cell);
}

/** An address may hold a comma itself, so a list is split only where the next one starts. */
export function mediaIn(cells: Cell[]): Cell {
  if (cells.every(isClear)) return cells[0] ?? "";
  const addresses = cells
    .filter((cell) => !isClear(cell))
    .flatMap((cell) => {
      const listed = jsonIn(tidy(cell));
      return Array.isArray(listed) ? listed : tidy(cell).split(/(?<![\s,;|])[\s,;|]+(?=https?:\/\/)/i);
    });
  return JSON.stringify(addresses);
}

/** Takes Shopify's full ID or its number. */
export function idIn(kind: string, cell: Cell | undefined): string | undefined {
  const number = new RegExp(`^(?:gid://shopify/${kind}/)?(\\d{1,18})$`).exec(tidy(cell))?.[1];
  return number && `gid://shopify/${kind}/${number}`;
}
