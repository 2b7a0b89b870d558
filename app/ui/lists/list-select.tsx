import { Select } from "@shopify/polaris";
import type { ComponentProps, ReactElement } from "react";
import { SearchableSelect } from "./searchable-select";

const MAX_UNSEARCHED = 20;

interface Option {
  value: string;
  label: string;
}

interface Props extends Omit<ComponentProps<typeof SearchableSelect>, "options"> {
  options: (Option | { title: string; options: Option[] })[];
}

/** For a list whose length depends on the store: a plain select while it is short, and one that searches once it is long. */
export function ListSelect({ options, onChange, ...field }: Props): ReactElement {
  const flat = options.flatMap((item) =>
    "title" in item ? item.options.map((option) => ({ ...option, group: item.title })) : item,
  );
  if (flat.length > MAX_UNSEARCHED) return <SearchableSelect {...field} options={flat} onChange={onChange} />;
  return <Select {...field} options={options} onChange={onChange} />;
}
