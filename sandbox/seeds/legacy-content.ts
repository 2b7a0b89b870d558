import { column, type SeedField, type SeedSection } from "./demo-content.ts";

// What stores that use Accentuate have besides the demo content, as their public themes show.

function section(name: string, ...fields: SeedField[]): SeedSection {
  return { name, label: "", sticky: false, keys: [], fields };
}

export const LEGACY_SECTIONS: SeedSection[] = [
  section(
    "banner",
    column("banner", "Headline", "text", ["Milled since 1921", "Visit the tea room"]),
    column("banner_image", "Picture", "media", ["tin-140.svg", "pot-20.svg"]),
  ),
  section(
    "quote",
    column("quote", "Quote", "multiline", ["The freshest sencha in town.", "Worth the detour."]),
    column("quote_author", "Author", "text", ["Mina", "Jonas"]),
  ),
  section(
    "download",
    column("download_title", "Title", "text", ["Our price list"]),
    column("download_file", "File", "media", ["price-list.pdf"]),
  ),
];
