import type { ShopDetails } from "~/model/base/resource";
import { nameFinder } from "./headings";

export type Language = ShopDetails["locales"][number];

function parsed(code: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(code.replaceAll("_", "-"));
  } catch {
    return undefined;
  }
}

function ownName(code: string): string {
  return (parsed(code) && new Intl.DisplayNames(code, { type: "language" }).of(code)) ?? "";
}

/** Finds one of a shop's languages by its code or its name, however a translator's tool spells it. */
export function languageFinder(languages: Language[]): (text: string) => Language | undefined {
  const findNamed = nameFinder(
    languages.map(({ locale, name }) => ({
      id: locale,
      names: [locale, name, ownName(locale), `${name} (${locale})`],
    })),
  );
  // `fr-FR` is `fr` and `zh-Hant` is `zh-TW`, but `fr-CA` isn't `fr`, and `pt` is neither of two kinds of Portuguese.
  const findImplied = (text: string): Language | undefined => {
    const asked = parsed(text);
    const isBare = asked?.baseName === asked?.language;
    const [only, rival] = languages.filter(({ locale }) => {
      const own = parsed(locale);
      return isBare ? own?.language === asked?.language : own?.maximize().baseName === asked?.maximize().baseName;
    });
    return asked && !rival ? only : undefined;
  };
  const known = new Map<string, Language | undefined>();
  return (text) => {
    if (!known.has(text)) {
      const code = findNamed(text);
      known.set(text, languages.find(({ locale }) => locale === code) ?? findImplied(text));
    }
    return known.get(text);
  };
}
