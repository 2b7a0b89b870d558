// What a replacement makes of the shop's content, or of one owner's. All of it must run within `withRendering`.
import { dequal } from "dequal";
import { InvalidInput } from "~/model/base/errors";
import { mapValues, type Json } from "~/model/base/json";
import { contentChanges } from "~/model/content/codec/content-changes.server";
import { contentFrom } from "~/model/content/codec/decode";
import { withoutRequired, type GlobalDefinition } from "~/model/content/definitions/schema";
import { ONLY_ROW } from "~/model/content/edits/global-values";
import { withSchedules } from "~/model/content/edits/store-edits.server";
import { isOpen, schedulesOf } from "~/model/content/schedules/schedules";
import { decodeGlobal, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { hashOfOriginal, statusOf, translationOf } from "~/model/content/translations/translatable-texts";
import {
  textsOf,
  translationChanges,
  translationsOf,
  type TranslationEdit,
} from "~/model/content/translations/translations";
import { rowId } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { holdsPhrase, replaceAt } from "./matches.server";
import type { Replacement } from "./replace-text.server";
import { definitionsFinder, hasText, mapScheduled, sitesIn, type Site } from "./sites.server";

export interface ReplaceRequest extends Replacement {
  /** The ids of the matches to leave alone. */
  skip: string[];
}

/** Makes a replacement, and keeps count of what it must leave alone. */
export class Replacer {
  readonly left: { site: Site; message: string }[] = [];
  readonly #request: ReplaceRequest;
  readonly #skipped: Set<string>;

  constructor(request: ReplaceRequest) {
    this.#request = request;
    this.#skipped = new Set(request.skip);
  }

  /** What a site is to hold. */
  valueAt(site: Site): Json {
    if (this.#skipped.has(site.id) || !holdsPhrase(site, this.#request.phrase)) return site.value;
    const value = replaceAt(site, this.#request);
    if (!(value instanceof Invalid)) return value;
    this.left.push({ site, message: value.message });
    return site.value;
  }

  /** `state` with its cells and translations replaced. A global that then wouldn't fit in Shopify stays as it is. */
  inContent(state: ShopState, owner: string | null): ShopState {
    return state.schema.globals.filter(hasText).reduce((current, global) => {
      const replaced = new Map(
        sitesIn(state, global, owner)
          .map((site) => [site, this.valueAt(site)] as const)
          .filter(([site, value]) => value !== site.value),
      );
      try {
        return replaced.size > 0 ? withReplaced(current, global, replaced) : current;
      } catch (error) {
        if (!(error instanceof InvalidInput)) throw error;
        for (const site of replaced.keys()) this.left.push({ site, message: error.message });
        return current;
      }
    }, state);
  }

  /** `state` with the texts of the schedules that are still to start or end replaced. */
  inSchedules(state: ShopState, contexts: ScopeFields[]): ShopState {
    const schedules = schedulesOf(state).map((schedule) =>
      isOpen(schedule)
        ? mapScheduled(schedule, definitionsFinder(state, contexts), (site) => this.valueAt(site))
        : schedule,
    );
    return dequal(schedules, schedulesOf(state)) ? state : withSchedules(state, schedules);
  }
}

function withReplaced(state: ShopState, global: GlobalDefinition, replaced: Map<Site, Json>): ShopState {
  const cellKey = (name: string, row: string | null): string => `${name}/${row ?? ONLY_ROW}`;
  const originals = new Map(
    [...replaced].flatMap(([{ field, row, locale }, value]) =>
      locale ? [] : [[cellKey(field.name, row), value] as const],
    ),
  );
  const tables = decodeGlobal(state, withoutRequired(global));
  const content = mapValues(contentFrom(tables), (rows) =>
    rows.map((row) => ({
      ...row,
      values: mapValues(row.values, (value, name) =>
        originals.has(cellKey(name, rowId(row))) ? (originals.get(cellKey(name, rowId(row))) ?? null) : value,
      ),
    })),
  );
  const after = originals.size > 0 ? withChanges(state, contentChanges(tables, content)) : state;
  if (originals.size === replaced.size) return after;

  const [olds, news] = [state, after].map((side) => new Map(textsOf(side, global).map((text) => [text.id, text])));
  const edits = [...replaced].flatMap(([{ field, row, locale }, value]): TranslationEdit | [] => {
    const [old, text] = [olds, news].map((texts) => texts?.get(cellKey(field.name, row)));
    const current = locale && old && translationOf(translationsOf(state, global.name, locale), old);
    if (!current || !text) return [];
    // A translation that was current stays so, since it has had the same replacement as its original.
    const of = statusOf(old, current) === "translated" ? hashOfOriginal(text) : current.of;
    return { locale, name: text.name, row: text.row, to: value === null ? null : { ...current, value, of } };
  });
  return withChanges(after, translationChanges(after, global, edits));
}
