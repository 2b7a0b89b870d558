import { useState } from "react";
import type { ListFilter } from "~/model/base/list-filter";
import type { ResourceSummary } from "~/model/base/resource";

/** Owners that are settled before a dialog opens. */
export interface Selected {
  request: { ids: string[] } | { filter: ListFilter; except: string[] };
  /** Null where it is all that match, and those weren't counted. */
  count: number | null;
  /** Of those that were ticked one by one. */
  titles: string[];
}

export interface Selection extends Selected {
  isAll: boolean;
  has: (owner: ResourceSummary) => boolean;
  set: (owners: ResourceSummary[], isSelected: boolean) => void;
  selectAll: () => void;
  clear: () => void;
}

interface State {
  /** The filter of which all is selected. `marked` are then the ones that aren't. */
  allOf?: string;
  /** Titles, by id. */
  marked: Map<string, string>;
}

/** Ticks last across pages and filters. "All" ends when the filter changes, since it would mean others then. */
export function useSelection(filter: ListFilter, total: number | null): Selection {
  const [{ allOf, marked }, setState] = useState<State>({ marked: new Map() });
  const isAll = allOf !== undefined;
  const clear = (): void => {
    setState({ marked: new Map() });
  };
  if (isAll && allOf !== JSON.stringify(filter)) clear();
  const ids = [...marked.keys()];
  return {
    isAll,
    request: isAll ? { filter, except: ids } : { ids },
    count: isAll ? total && total - ids.length : ids.length,
    titles: isAll ? [] : [...marked.values()],
    has: ({ id }) => marked.has(id) !== isAll,
    set(owners, isSelected) {
      const next = new Map(marked);
      for (const { id, title } of owners) {
        if (isSelected === isAll) next.delete(id);
        else next.set(id, title);
      }
      setState({ allOf, marked: next });
    },
    selectAll() {
      setState({ allOf: JSON.stringify(filter), marked: new Map() });
    },
    clear,
  };
}
