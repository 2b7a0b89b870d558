import type { IconSource } from "@shopify/polaris";
import {
  AttachmentIcon,
  BlogIcon,
  CalendarIcon,
  CalendarTimeIcon,
  CheckboxIcon,
  CodeIcon,
  CollectionIcon,
  ColorIcon,
  ComposeIcon,
  DatabaseIcon,
  DataTableIcon,
  GlobeIcon,
  HashtagDecimalIcon,
  HashtagIcon,
  ImageIcon,
  LanguageTranslateIcon,
  LinkIcon,
  ListBulletedIcon,
  LocationIcon,
  MeasurementSizeIcon,
  MeasurementVolumeIcon,
  MeasurementWeightIcon,
  MenuIcon,
  MetafieldsIcon,
  MetaobjectIcon,
  MoneyIcon,
  NoteIcon,
  PageIcon,
  ProductIcon,
  StarIcon,
  TextAlignLeftIcon,
  TextBlockIcon,
  TextFontIcon,
  TextFontListIcon,
  ToggleOnIcon,
  VariantIcon,
} from "@shopify/polaris-icons";
import { FIELD_TYPES } from "~/model/field-types";
import type { SelectOption } from "~/ui/lists/searchable-select";

/** As Shopify groups the types of a metafield, each with its icon and other words for it. */
const GROUPS: Record<string, Record<string, [icon: IconSource, keywords?: string]>> = {
  Text: {
    text: [TextFontIcon, "single line title"],
    multiline: [TextAlignLeftIcon, "multiline paragraph description"],
    rich_text: [TextBlockIcon, "formatted bold"],
    selection: [ListBulletedIcon, "choice list dropdown option"],
    multi_selection: [CheckboxIcon, "choice list checkboxes options"],
    tags: [TextFontListIcon, "keywords"],
    multi_language: [LanguageTranslateIcon, "translation"],
  },
  Media: { media: [ImageIcon, "photo picture icon logo"], file: [AttachmentIcon, "pdf download video document"] },
  Number: {
    integer: [HashtagIcon, "whole quantity"],
    decimal: [HashtagDecimalIcon],
    money: [MoneyIcon, "price currency"],
    rating: [StarIcon, "stars"],
    dimension: [MeasurementSizeIcon, "measurement length width height size"],
    volume: [MeasurementVolumeIcon, "measurement"],
    weight: [MeasurementWeightIcon, "measurement"],
  },
  Link: { link: [LinkIcon, "button"], url: [GlobeIcon, "web address"] },
  "Date and time": { date: [CalendarIcon], date_time: [CalendarTimeIcon] },
  "From your store": {
    product: [ProductIcon, "reference"],
    variant: [VariantIcon, "reference"],
    collection: [CollectionIcon, "reference"],
    page: [PageIcon, "reference"],
    blog: [BlogIcon, "reference"],
    article: [ComposeIcon, "reference blog post"],
    metaobject: [MetaobjectIcon, "reference"],
    link_list: [MenuIcon, "reference navigation menu"],
  },
  "Where a row shows": { countries: [LocationIcon, "country market region only except hide visibility"] },
  Other: {
    table: [DataTableIcon, "size chart guide"],
    boolean: [ToggleOnIcon, "boolean checkbox yes no"],
    color: [ColorIcon, "colour swatch"],
  },
  Advanced: { markdown: [NoteIcon], html: [CodeIcon, "code"], json: [DatabaseIcon, "data"] },
};

const LOOKS = new Map(
  Object.entries(GROUPS).flatMap(([group, types]) =>
    Object.entries(types).map(([name, [icon, keywords]]) => [name, { group, icon, keywords }] as const),
  ),
);

/** A type that has no place above is still offered. */
export const TYPE_OPTIONS: SelectOption[] = [...new Set([...LOOKS.keys(), ...Object.keys(FIELD_TYPES)])].map(
  (value) => ({
    value,
    label: FIELD_TYPES[value]?.label ?? value,
    ...(LOOKS.get(value) ?? { group: "Other", icon: MetafieldsIcon }),
  }),
);
