/** The `after` of a list that is paged by a serial number. Nothing where it is missing or malformed. */
export function cursorIn(search: URLSearchParams): number | undefined {
  const after = search.get("after") ?? "";
  return /^\d{1,9}$/.test(after) ? Number(after) : undefined;
}
