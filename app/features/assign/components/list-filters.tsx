import { useNavigation, useSearchParams } from "@remix-run/react";
import { Select } from "@shopify/polaris";
import { useEffect, useMemo, useState, type ReactElement } from "react";
import { BY_OPTIONS } from "~/features/references/components/condition-list";
import { SuggestingField } from "~/features/references/components/suggesting-field";
import { filterIn } from "~/model/base/list-filter";
import { RULE_MARK } from "~/model/content/rules/conditions";
import { SearchField } from "~/ui/lists/search-field";
import { SearchableSelect, type SelectOption } from "~/ui/lists/searchable-select";
import type { OwnersPage } from "../owners-page.server";

const TYPING_PAUSE_MS = 250;
const TYPED_BY = BY_OPTIONS.filter(({ value }) => value !== "collection");

type Props = Pick<OwnersPage, "scope" | "offers" | "rules">;

function contentOptions({ offers, rules }: Omit<Props, "scope">): SelectOption[] {
  const content = offers.flatMap(({ name, label: group, rows }) =>
    [
      { id: name, label: group },
      ...rows.map(({ key, title }) => ({ id: `${name}/${key}`, label: `${group} · ${title}` })),
    ].flatMap(({ id, label }) => [
      { value: `has ${id}`, label: `Has ${label}`, group },
      { value: `lacks ${id}`, label: `Lacks ${label}`, group },
    ]),
  );
  const given = rules.map(({ name, label }) => ({
    value: `has ${RULE_MARK}${name}`,
    label: `Gets “${label}”`,
    group: "From a rule",
  }));
  return [{ value: "", label: "With any or no content" }, ...content, ...given];
}

export function ListFilters({ scope, offers, rules }: Props): ReactElement {
  const [params, setParams] = useSearchParams();
  const [typed, setTyped] = useState<Record<string, string>>();
  const applied = filterIn(params);
  const { query = "", has, lacks, by = "tag", value = "" } = typed ?? applied;
  const change = (patch: Record<string, string>): void => {
    setTyped(filterIn(new URLSearchParams({ ...(typed ?? applied), ...patch })));
  };
  if (typed && JSON.stringify(typed) === JSON.stringify(applied)) setTyped(undefined);
  useEffect(() => {
    const timer = typed && setTimeout(setParams, TYPING_PAUSE_MS, typed, { replace: true });
    return () => {
      clearTimeout(timer);
    };
  }, [typed, setParams]);
  const options = useMemo(() => contentOptions({ offers, rules }), [offers, rules]);

  return (
    <div className="card-header list-filters">
      <SearchField
        label={`Search ${scope.plural.toLowerCase()}`}
        value={query}
        loading={useNavigation().state === "loading"}
        onChange={(text) => {
          change({ query: text });
        }}
      />
      <SearchableSelect
        label="Filter by content"
        labelHidden
        options={options}
        value={has ? `has ${has}` : lacks ? `lacks ${lacks}` : ""}
        onChange={(option) => {
          const [way = "", content = ""] = option.split(" ");
          change({ has: "", lacks: "", [way]: content });
        }}
      />
      {scope.name === "product" && (
        <div className="value-filter">
          <Select
            label="Filter by"
            labelHidden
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
      )}
    </div>
  );
}
