import { useNavigation, useSearchParams } from "@remix-run/react";
import { Select } from "@shopify/polaris";
import { useEffect, useState, type ReactElement } from "react";
import type { Offer } from "~/model/content/references/product-offer";
import { SearchField } from "~/ui/lists/search-field";
import { BY_OPTIONS } from "~/features/references/components/condition-list";
import { SuggestingField } from "../../references/components/suggesting-field";

const TYPING_PAUSE_MS = 250;
const FILTERS = ["query", "has", "lacks", "by", "value"];
const TYPED_BY = BY_OPTIONS.filter(({ value }) => value !== "collection");

export function filtersIn(params: URLSearchParams): Record<string, string> {
  return Object.fromEntries([...params].filter(([name, value]) => FILTERS.includes(name) && value !== ""));
}

export function ProductFilters({ offers }: { offers: Offer[] }): ReactElement {
  const [params, setParams] = useSearchParams();
  const [typed, setTyped] = useState<Record<string, string>>();
  const applied = filtersIn(params);
  const { query = "", has, lacks, by = "tag", value = "" } = typed ?? applied;
  const change = (patch: Record<string, string>): void => {
    setTyped(filtersIn(new URLSearchParams({ ...(typed ?? applied), ...patch })));
  };
  if (typed && JSON.stringify(typed) === JSON.stringify(applied)) setTyped(undefined);
  useEffect(() => {
    const timer = typed && setTimeout(setParams, TYPING_PAUSE_MS, typed, { replace: true });
    return () => {
      clearTimeout(timer);
    };
  }, [typed, setParams]);

  const groups = Object.entries({ has: "Has", lacks: "Lacks" }).map(([way, title]) => ({
    title,
    options: offers.flatMap(({ name, label, rows }) => [
      { value: `${way} ${name}`, label: `${title} ${label}` },
      ...rows.map((row) => ({ value: `${way} ${name}/${row.key}`, label: `${title} ${label} · ${row.title}` })),
    ]),
  }));
  return (
    <div className="card-header product-filters">
      <SearchField
        label="Search products"
        value={query}
        loading={useNavigation().state === "loading"}
        onChange={(text) => {
          change({ query: text });
        }}
      />
      <Select
        label="Filter by content"
        labelHidden
        options={[{ value: "", label: "With any or no content" }, ...groups]}
        value={has ? `has ${has}` : lacks ? `lacks ${lacks}` : ""}
        onChange={(option) => {
          const [way = "", content = ""] = option.split(" ");
          change({ has: "", lacks: "", [way]: content });
        }}
      />
      <Select
        label="Filter by"
        labelInline
        options={TYPED_BY}
        value={by}
        onChange={(next) => {
          change({ by: next, value: "" });
        }}
      />
      <SuggestingField
        by={by}
        label={TYPED_BY.find((option) => option.value === by)?.label ?? by}
        placeholder="Any"
        value={value}
        onChange={(text) => {
          change({ value: text });
        }}
      />
    </div>
  );
}
