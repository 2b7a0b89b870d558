/** What the admin shows of a product or any other owner. */
export interface ResourceSummary {
  id: string;
  title: string;
  /** What the storefront asks for it by. Null for what is never on the storefront. */
  handle: string | null;
  imageUrl: string | null;
  /** Why shoppers can't see it, in a word or two. Null where they can. */
  hiddenAs: string | null;
}

export interface ScopeSummary {
  name: string;
  label: string;
  plural: string;
}

export function numericId(gid: string): string {
  return gid.slice(gid.lastIndexOf("/") + 1);
}

export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? singular : plural}`;
}
