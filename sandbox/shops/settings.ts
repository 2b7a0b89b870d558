export const CURRENCY = "USD";
export const TIME_ZONE = "America/New_York";

export const LOCALES = [
  { locale: "en", name: "English", primary: true, published: true },
  { locale: "fr", name: "French", primary: false, published: true },
  { locale: "de", name: "German", primary: false, published: true },
  { locale: "es", name: "Spanish", primary: false, published: false },
];
