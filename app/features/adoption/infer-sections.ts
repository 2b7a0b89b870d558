// Which lists are the columns of one section, where Accentuate's settings don't say.
import { own } from "~/model/base/json";
import { isList, isRowTable, type Found } from "./values/tally";

export interface Grouping {
  names: string[];
  /** Where the theme walks them together, as `file:line`. Without it, their lengths and names are the evidence. */
  loop?: string;
}

export interface Walk {
  names: string[];
  place: string;
}

const NEARLY_ALL = 0.9;
const ENOUGH_OWNERS = 3;

const besideOf = (a: Found, b: Found): [number, number] => own(a.beside, b.name) ?? [0, 0];

/** Such as `accentuate.step` for `accentuate.step_title`. */
export function stemOf(name: string): string {
  return /^(?:[^.]*\.)?[^_-]*/.exec(name)?.[0] ?? name;
}

/** They are equally long on nearly every owner that has both. Either may be missing on some. */
export function areAligned(a: Found, b: Found): boolean {
  const [together, equal] = besideOf(a, b);
  return together * 2 >= Math.min(a.count, b.count) && equal >= together * NEARLY_ALL;
}

/** A loop may well walk two sections side by side. */
function areAtOdds(a: Found, b: Found): boolean {
  const [together, equal] = besideOf(a, b);
  return equal * 2 < together;
}

/** Few owners may have equally long lists by chance, so then their names must agree too. */
function belongTogether(a: Found, b: Found): boolean {
  const [together, equal] = besideOf(a, b);
  if (stemOf(a.name) === stemOf(b.name)) return together > 0 && !areAtOdds(a, b);
  return areAligned(a, b) && equal >= ENOUGH_OWNERS && a.isVaried && b.isVaried;
}

/** Joins the groups that have any of these. */
function merge(groups: Grouping[], names: string[], loop?: string): Grouping[] {
  const { joined = [], others = [] } = Object.groupBy(groups, (group) =>
    group.names.some((name) => names.includes(name)) ? "joined" : "others",
  );
  const all = new Set([...joined.flatMap((group) => group.names), ...names]);
  return [...others, { names: [...all], loop: joined.find((group) => group.loop)?.loop ?? loop }];
}

/** The theme's loops decide. Lists that it doesn't walk join those that they line up with. */
export function groupLists(found: Found[], walks: Walk[]): Grouping[] {
  const lists = new Map(
    found.filter((field) => isList(field) && !isRowTable(field)).map((field) => [field.name, field]),
  );
  let groups: Grouping[] = [];
  for (const { names, place } of walks) {
    const walked = names.flatMap((name) => lists.get(name) ?? []);
    for (const list of walked) {
      const alike = walked.filter((other) => !areAtOdds(list, other)).map(({ name }) => name);
      groups = merge(groups, alike, alike.length > 1 ? place : undefined);
    }
  }
  const walked = new Set(groups.flatMap(({ names }) => names));
  for (const list of [...lists.values()].filter(({ name }) => !walked.has(name))) {
    const partners = [...lists.values()].filter((other) => belongTogether(list, other));
    const partner = partners.find(({ name }) => stemOf(name) === stemOf(list.name)) ?? partners[0];
    if (partner) groups = merge(groups, [partner.name, list.name]);
  }
  return groups.filter(({ names }) => names.length > 1);
}
