import { countOf } from "~/model/base/count-of";

/** What was found that needs Accentuate, or may. */
export interface Account {
  /** Those that can be adopted, or were left out. */
  fields: number;
  doubtfulFields: number;
  /** Of vendors, product types and locations. */
  unknownValues: number;
  /** On Accentuate's CDN: the files in shared content, and the owners' values that have any. */
  sharedFiles: number;
  valuesWithFiles: number;
  /** The labels of schedules that would bring such files. */
  schedules: string[];
  /** Null where no theme was checked. */
  theme: { filename: string; addresses: number; faults: number } | null;
  /** In the plural: the scopes that the app has no access to, and those of them that Accentuate is known to have fields on. */
  unread: string[];
  unreadInUse: string[];
  /** Those that have too many kinds of metafield to look at them all. */
  partlyRead: string[];
}

export interface Verdict {
  title: string;
  tone: "success" | "info" | "warning";
  /** What remains to be done. */
  remains: string[];
  /** What the app couldn't see. */
  unseen: string[];
}

const lines = (all: (string | false | null)[]): string[] => all.filter((line) => typeof line === "string");
const either = (words: string[]): string => new Intl.ListFormat("en", { type: "disjunction" }).format(words);

function needsIn(account: Account): string[] {
  const { fields, unknownValues, sharedFiles, valuesWithFiles, schedules, theme, unreadInUse } = account;
  return lines([
    fields > 0 &&
      `Adopt ${countOf(fields, "more field")}. Until then, only Accentuate edits ${fields === 1 ? "it" : "them"}.`,
    unknownValues > 0 &&
      `Replace ${countOf(unknownValues, "value")} of vendors, product types or locations. The app can't adopt those.`,
    sharedFiles + valuesWithFiles > 0 &&
      "Copy your images and files to Shopify. They are on Accentuate's servers, and may stop loading without it.",
    ...schedules.map((label) => `Replace the files in the schedule “${label}”. They are on Accentuate's servers.`),
    theme &&
      theme.addresses > 0 &&
      `Have your theme's developer replace ${theme.addresses === 1 ? "1 address" : `${theme.addresses} addresses`} on Accentuate's servers in your theme's code.`,
    unreadInUse.length > 0 && `Give the app access to ${unreadInUse.join(" and ")}. Accentuate has fields on them.`,
  ]);
}

export function verdictOn(account: Account): Verdict {
  const { doubtfulFields, theme, unread, partlyRead } = account;
  const needs = needsIn(account);
  const doubts = lines([
    doubtfulFields > 0 && `Check ${countOf(doubtfulFields, "field")} that may be Accentuate's, or another app's.`,
  ]);
  const unseen = lines([
    theme
      ? `Themes other than ${theme.filename}, and changes to it since it was checked.`
      : "Your theme's code. Check your theme below.",
    theme && theme.faults > 0 && `Parts of ${countOf(theme.faults, "file")} in your theme, which couldn't be read.`,
    unread.length > 0 && `Fields on ${either(unread)}, since it has no access to them.`,
    partlyRead.length > 0 && `Some fields on ${either(partlyRead)}, which have over 1,000 kinds of metafield.`,
    "Links to Accentuate's files in descriptions, pages, blog posts, emails and other apps.",
    "Fields that have no value anywhere, unless Accentuate's settings list them.",
  ]);
  const remains = [...needs, ...doubts];
  if (needs.length > 0) return { title: "Keep Accentuate installed for now", tone: "warning", remains, unseen };
  if (doubts.length > 0)
    return { title: "Check some fields before you remove Accentuate", tone: "info", remains, unseen };
  return { title: "You can uninstall Accentuate", tone: "success", remains, unseen };
}
