import { nearMiss } from "~/model/base/near-miss";
import { lastPartOf, numericId } from "~/model/base/resource";
import type { ImportError } from "~/model/base/transfer";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Job } from "~/platform/jobs/job.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { Resources } from "~/platform/shopify/resources/resources.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { findVariantsByName } from "~/platform/shopify/owners/variants.server";
import { fold, tidy, type Cell } from "../files/sheet";
import { errorAt } from "../planning/import-report.server";
import { allOwners, sheetOwner, someHandles, type SheetOwner } from "./sheet-owners.server";

export const ID = "ID";
export const HANDLE = "Handle";
export const SKU = "Variant SKU";

export interface OwnerRow {
  /** Null in a set-up, which has no rows to number. */
  number: number | null;
  handle: string;
  /** For a variant that nothing else in the row names. */
  sku?: string;
  /** One for each field. Empty changes nothing. */
  cells: Cell[];
}

/** An owner, with the rows that name it. */
export type Match = [SheetOwner, OwnerRow[]];

// Up to this many are looked up one search at a time. More take a bulk query over the whole store.
const MAX_LOOKED_UP = 250;
const MAX_MISSES = 1000;
const MAX_SUGGESTIONS = 100;
const VARIANT_NAMES = " Add a column Variant ID, Variant SKU or Option1 Value.";
// No handle has a colon.
const BY_SKU = "sku:";
const ROUNDED = "Format the column as text and enter it again, or clear it to match by handle.";

/** Empty for a blank cell. */
export function readOwnerId(scope: Scope, cell: Cell | undefined): string | Invalid {
  // An ID is its number, in whatever format a workbook shows it.
  const text = tidy(typeof cell === "object" ? (cell.number ?? cell) : cell).replace(/^'/, "");
  const prefix = `gid://shopify/${scope.typeName}/`;
  if (/^\d+([.,]\d+)?e[-+]?\d+$/i.test(text)) return new Invalid(`Excel has rounded this ID to ${text}. ${ROUNDED}`);
  const digits = text.startsWith(prefix)
    ? text.slice(prefix.length)
    : text.replace(/[.,]0{1,2}$/, "").replaceAll(/(?<=\d)[\s,.'](?=\d{3}(?!\d))/g, "");
  if (/^\d{1,18}$/.test(digits)) return prefix + digits;
  return text && new Invalid(`“${text}” isn't the ID of a ${scope.label.toLowerCase()}.`);
}

/** Shopify's CSV puts an apostrophe before a SKU that looks like a number. */
function skuKey(sku: string | null | undefined): string | undefined {
  return sku ? BY_SKU + fold(sku.replace(/^'/, "")) : undefined;
}

/** A sheet's rows, waiting for the owners that they name. */
export class OwnerRows {
  readonly #scope: Scope;
  readonly #refuse: (error: ImportError) => void;
  /** By id, by `skuKey`, or by `#keyOf` a handle. */
  readonly #waiting = new Map<string, OwnerRow[]>();

  constructor(scope: Scope, refuse: (error: ImportError) => void) {
    this.#scope = scope;
    this.#refuse = refuse;
  }

  add(id: string, row: OwnerRow): void {
    const key = this.#scope.connection ? id || (skuKey(row.sku) ?? this.#keyOf(row.handle)) : "";
    const rows = this.#waiting.get(key);
    if (rows) rows.push(row);
    else this.#waiting.set(key, [row]);
  }

  /** Gives each named owner with its rows, in batches, and refuses the rows that name none. */
  async *match(job: Job, keys: string[]): AsyncGenerator<Match[]> {
    const isFew = this.#isFew();
    const handles: string[] = [];
    // Only when all are read is it known whether a short name means one owner.
    const doubtful: SheetOwner[] = [];
    const isDoubtful = (owner: SheetOwner): boolean => {
      const alias = this.#aliasOf(owner);
      return alias !== undefined && this.#waiting.has(alias);
    };
    for await (const owners of this.#owners(job, keys, isFew)) {
      for (const { handle } of owners) handles.push(handle);
      doubtful.push(...owners.filter(isDoubtful));
      yield owners.filter((owner) => !isDoubtful(owner)).flatMap((owner) => this.#take(owner));
    }
    const byAlias = Map.groupBy(new Map(doubtful.map((owner) => [owner.id, owner])).values(), (owner) =>
      this.#aliasOf(owner),
    );
    for (const batch of inBatches([...byAlias], MAX_LOOKED_UP))
      yield batch.flatMap(([alias, alike]) =>
        alike.flatMap((owner) => this.#take(owner, alike.length === 1 ? alias : undefined)),
      );
    const needsMore = isFew && [...this.#waiting.keys()].some((key) => !key.startsWith("gid://"));
    this.#refuseRest(needsMore ? await someHandles(job.admin, this.#scope) : handles, byAlias);
  }

  /** A name that several owners may share: a variant's SKU, or an article's handle without its blog's. */
  #aliasOf({ handle, sku }: SheetOwner): string | undefined {
    return this.#scope.name === "article" ? lastPartOf(handle) : skuKey(sku);
  }

  /** Shopify looks a handle up as it is spelled, but a variant's name ends in words that someone typed. */
  #keyOf(handle: string): string {
    return handle.toLowerCase().replace(/(?<=\/).+/, (title) => (this.#scope.name === "variant" ? fold(title) : title));
  }

  #isFew(): boolean {
    const { name, connection } = this.#scope;
    if (!connection || this.#waiting.size > MAX_LOOKED_UP) return false;
    return !["variant", "article"].includes(name) || [...this.#waiting.keys()].every((key) => key.startsWith("gid://"));
  }

  async *#owners(job: Job, keys: string[], isFew: boolean): AsyncGenerator<SheetOwner[]> {
    if (!isFew) yield* allOwners(job, this.#scope, keys);
    if (!this.#scope.connection) return;
    // The list may lag, so the rest are looked up too, until it is plain that the sheet is from another store.
    let misses = 0;
    const rest = [...this.#waiting.keys()].filter((key) => !key.startsWith(BY_SKU));
    for (const names of inBatches(rest, MAX_LOOKED_UP)) {
      const owners = await this.#lookUp(job, keys, names);
      yield owners;
      misses = owners.length > 0 ? 0 : misses + names.length;
      if (misses >= MAX_MISSES) return;
    }
  }

  async #lookUp({ admin }: Job, keys: string[], names: string[]): Promise<SheetOwner[]> {
    const { name, identity } = this.#scope;
    const resources = new Resources(admin, this.#scope, keys);
    // Articles have only a search, which has no more than their list.
    const handles = identity && name !== "article" ? names.filter((key) => !key.startsWith("gid://")) : [];
    const byHandle =
      name === "variant"
        ? await findVariantsByName(admin, handles, keys)
        : (await resources.findByHandles(handles)).values();
    const found = [...(await resources.findMany(names)), ...byHandle];
    const positions = new Map(names.map((key, index) => [key, index]));
    const positionOf = ({ id, handle }: SheetOwner): number => positions.get(id) ?? positions.get(handle) ?? 0;
    return found.map((resource) => sheetOwner(this.#scope, resource)).sort((a, b) => positionOf(a) - positionOf(b));
  }

  #take(owner: SheetOwner, alias?: string): Match[] {
    const handle = this.#keyOf(owner.handle);
    const named = [owner.id, ...(handle || !this.#scope.connection ? [handle] : []), ...(alias ? [alias] : [])];
    const rows = named.flatMap((key) => this.#waiting.get(key) ?? []);
    for (const key of named) this.#waiting.delete(key);
    // Other tools give a variant its product's handle, and an article only its own.
    const spellings = ["", handle, handle.split("/")[0], lastPartOf(handle), numericId(owner.id)];
    const { fitting = [], others = [] } = Object.groupBy(rows, (row) =>
      !handle || spellings.includes(this.#keyOf(row.handle)) ? "fitting" : "others",
    );
    for (const row of others) {
      const message = `This ${row.sku ? "SKU" : "ID"} belongs to “${owner.handle}”, not “${row.handle}”. Clear the one that is wrong.`;
      this.#refuse(errorAt(row.number, HANDLE, { message }));
    }
    return fitting.length > 0 ? [[owner, fitting]] : [];
  }

  #refuseRest(handles: string[], byAlias: Map<string | undefined, SheetOwner[]>): void {
    const noun = this.#scope.label.toLowerCase();
    let suggestionsLeft = MAX_SUGGESTIONS;
    for (const [key, rows] of this.#waiting) {
      const isId = key.startsWith("gid://");
      const alike = (byAlias.get(key) ?? [])
        .slice(0, 10)
        .map(({ handle }) => handle)
        .join(", ");
      const sku = key.startsWith(BY_SKU) ? rows[0]?.sku : undefined;
      const advice = /\d{5}0{5}$/.test(key)
        ? `Excel may have rounded it. ${ROUNDED}`
        : this.#scope.identity
          ? "If it is from another store, clear it to match by handle."
          : "Export a sheet to see the IDs.";
      const hint = this.#scope.name === "variant" && !key.includes("/") ? VARIANT_NAMES : "";
      const fault = isId
        ? new Invalid(`This store has no ${noun} with the ID ${numericId(key)}. ${advice}`)
        : sku
          ? new Invalid(
              alike
                ? `Several variants have the SKU “${sku}”: ${alike}. Name this one by its ID or its handle.`
                : `No variant has the SKU “${sku}”.`,
            )
          : alike
            ? new Invalid(`“${key}” could be any of ${alike}. Write one of those.`)
            : new Invalid(
                `This store has no ${noun} “${key}”.${hint}`,
                (suggestionsLeft -= 1) >= 0 ? nearMiss(key, handles) : undefined,
              );
      for (const { number } of rows)
        this.#refuse({ ...errorAt(number, isId ? ID : sku ? SKU : HANDLE, fault), code: "missing" });
    }
  }
}
