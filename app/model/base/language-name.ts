/** Such as "Brazilian Portuguese". A code that isn't well formed stays as it is. */
export function languageName(locale: string): string {
  try {
    return new Intl.DisplayNames("en", { type: "language" }).of(locale) ?? locale;
  } catch {
    return locale;
  }
}
