import { dequal } from "dequal";
import { shorten } from "~/model/base/differences";
import { own, type Json } from "~/model/base/json";
import { FAR_TOO_LONG, MAX_INPUT_LENGTH } from "~/model/base/metafield";
import { nearMiss } from "~/model/base/near-miss";
import { shortHash } from "~/model/content/codec/item-keys";
import { checkCell } from "~/model/content/values/cells";
import { definedTypeOf, type FieldDefinition } from "~/model/content/definitions/schema";
import { unreadableText } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { SheetContext, SheetForm, Spelling } from "~/model/field-types/contracts/sheet-contract";
import { isFileReference } from "~/model/field-types/media/media-item";
import { finishValue, sheetFormFor } from "~/model/field-types/server-side.server";
import { allValid, choiceCalled, jsonIn, splitList } from "~/model/field-types/shared/cell-forms";
import { decodeEntities } from "~/model/field-types/shared/entities";
import { decimalMarkOf, formatNumber, splitQuantity } from "~/model/field-types/shared/spelled-number";
import { escapeHtml, textToHtml } from "~/model/field-types/shared/text-to-html";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { generalNumber } from "../files/number-formats";
import {
  comparable,
  isBlank,
  isClear,
  isReserved,
  isSheetError,
  NOT_CALCULATED,
  textOf,
  tidy,
  type Cell,
} from "../files/sheet";
import { VALUE, type ImportInput } from "./dataset";
import { withSheetContext, type ShopContext } from "./resource-names.server";
import { damageIn, dateOfSerial } from "./spreadsheet-damage";

type FileSpelling = Pick<ImportInput, keyof Spelling | "suggestsDecimalComma" | "dateOrders" | "isOwnExport"> & {
  /** Hears how a value was read, or what it lost. */
  note?: (message: string) => void;
};

const MAX_QUOTED = 60;
const AVOIDING_DAMAGE =
  "If a spreadsheet changed a cell that you didn't, empty that cell to keep the store's value. An Excel export avoids such changes.";
const MAX_LIST_ITEMS = 10_000;
const TOO_LONG_TO_STORE = new Invalid(FAR_TOO_LONG);

export function sheetErrorIn(text: string): Invalid | undefined {
  if (text === NOT_CALCULATED)
    return new Invalid("This formula has no result yet. Open the file in Excel and save it.");
  return isSheetError(text)
    ? new Invalid(`This cell holds the spreadsheet error ${text}. Mend its formula.`)
    : undefined;
}

function roundingErrorIn(cell: Cell): Invalid | undefined {
  const shown = typeof cell === "number" ? generalNumber(cell) : cell;
  return typeof shown === "object" && shown.isRounded
    ? new Invalid(`“${shown.text}” was rounded by a spreadsheet. Format the column as text, and write it out in full.`)
    : undefined;
}

/** The text that a type is given: a workbook's number or date where it takes one, and otherwise what the cell shows. */
function textFor({ numeric, temporal }: SheetForm, cell: Cell): string {
  const { number, unit = "", date, moment } = typeof cell === "object" ? cell : {};
  if (numeric && number !== undefined) return `${formatNumber(number)} ${numeric === "with-unit" ? unit : ""}`.trim();
  const text = (temporal && (temporal === "date" ? date : moment)) ?? tidy(cell);
  return isReserved(text) ? text.slice(1) : text;
}

/** In markup and in JSON, an entity is read by whatever reads the rest. */
function withPlainCharacters({ keepsEntities }: SheetForm, text: string): string {
  return keepsEntities || !text.includes("&") || /<\/\w+>/.test(text) || jsonIn(text) !== undefined
    ? text
    : decodeEntities(text).trim();
}

/** Excel keeps a cell's old link when an address is typed over it, so an address that the cell shows wins. */
function linkAndHtml(cell: Cell): Pick<SheetContext, "link" | "html"> {
  if (typeof cell !== "object" || !(cell.link ?? cell.html)) return {};
  const text = tidy(cell);
  const href = cell.link && (/^https?:\/\/\S+$/.test(text) ? text : cell.link);
  const inner = cell.html?.trim() ?? escapeHtml(text);
  const anchor = (markup: string): string => (href ? `<a href="${escapeHtml(href)}">${markup}</a>` : markup);
  return { link: text.includes("://") ? undefined : cell.link, html: textToHtml(inner, anchor) };
}

/** An item of a list that one cell holds as JSON. */
export function cellFromJson(item: Json): Cell {
  return typeof item === "string" || typeof item === "number" ? item : item === null ? "" : JSON.stringify(item);
}

/** Where a cell of the grid was typed over something that has changed since. `current` is the cell as it is now. */
export function conflictIn(cell: Cell | undefined, current: Cell): Invalid | undefined {
  const isOutdated =
    typeof cell === "object" && cell.replaces !== undefined && cell.replaces !== shortHash(textOf(current));
  return isOutdated && comparable(isClear(cell) ? "" : cell) !== comparable(current)
    ? new Invalid("Someone else has changed this since you loaded it.")
    : undefined;
}

/** Turns values into cells and back. A cell that reads as the current value is written stands for that very value. */
export class CellCodec {
  readonly shopContext: ShopContext;
  readonly #spelling: FileSpelling;
  /** The decimal marks that the file's numbers have given away. */
  readonly #marks: Set<Spelling["decimalMark"]>;

  private constructor(shopContext: ShopContext, spelling: FileSpelling, marks: Set<Spelling["decimalMark"]>) {
    this.shopContext = shopContext;
    this.#spelling = spelling;
    this.#marks = marks;
  }

  /** `work` runs twice, and only its second result counts. */
  static run<Result>(admin: Admin, spelling: FileSpelling, work: (codec: CellCodec) => Result): Promise<Result> {
    const marks = new Set<Spelling["decimalMark"]>();
    return withSheetContext(admin, (shopContext) => work(new CellCodec(shopContext, spelling, marks)));
  }

  write(field: FieldDefinition, value: Json): string | number {
    if (value === null || !findFieldType(field.type)) return "";
    const form = sheetFormFor(field.type);
    const text =
      unreadableText(value) ??
      form.write?.(value, { ...this.shopContext, validations: field.rules }) ??
      (value as string);
    const isExact = form.numeric === "plain" && text.length <= 15 && String(Number(text)) === text;
    return isExact ? Number(text) : isReserved(text) ? `'${text}` : text;
  }

  /** A list in one cell, as Accentuate writes it. */
  writeList(field: FieldDefinition, values: Json[]): string {
    return values.length > 0 ? JSON.stringify(values.map((value) => this.write(field, value))) : "";
  }

  /** `replaced` is the value that the cell stands in place of, where that isn't `current`. */
  read(field: FieldDefinition, cell: Cell | undefined, current: Json, replaced = current): Json | Invalid {
    if (typeof cell === "object" && cell.input !== undefined)
      return dequal(cell.input, current) ? current : this.accept(field, cell.input, replaced);
    if (cell === undefined || isBlank(cell)) return current;
    if (isClear(cell)) return null;
    const text = tidy(cell);
    // A type that takes links reads the cell's HTML, and says itself what that loses.
    if (typeof cell === "object" && cell.lost && !sheetFormFor(field.type).takesLinks)
      this.#note(field, `Left out: ${cell.lost.join(", ")}.`);
    const written = comparable(this.write(field, current));
    if (comparable(cell) === written && !(sheetFormFor(field.type).takesLinks && linkAndHtml(cell).link))
      return current;
    if (text.length > MAX_INPUT_LENGTH) return TOO_LONG_TO_STORE;
    const input = sheetErrorIn(text) ?? roundingErrorIn(cell) ?? this.#inputFrom(field, cell);
    const value = input instanceof Invalid ? input : this.accept(field, input, replaced);
    if (!(value instanceof Invalid)) {
      if (comparable(this.write(field, value)) === written) return current;
      this.#noteDamage(field, replaced === current ? written : comparable(this.write(field, replaced)), cell, value);
      return value;
    }
    const { choices } = field.rules;
    const stray = choices && splitList(text).find((word) => !choices.includes(choiceCalled(word, choices)));
    if (!stray) return value;
    const meant = nearMiss(stray, choices);
    const listed = meant ? "" : ` They are: ${shorten(choices.join(", "), 200)}.`;
    return new Invalid(`“${stray}” isn't one of the choices.${listed}`, meant);
  }

  /** One cell that holds a JSON list or a bare value, or a cell for each item, of which a blank one keeps its item. */
  readList(field: FieldDefinition, cells: Cell[], current: Json[]): Json[] | Invalid {
    if (cells.every(isBlank)) return current;
    if (cells.reduce<number>((sum, cell) => sum + textOf(cell).length, 0) > MAX_INPUT_LENGTH) return TOO_LONG_TO_STORE;
    const spelled = current.map((value) => tidy(this.write(field, value)));
    const json = cells.length === 1 ? jsonIn(tidy(cells[0])) : undefined;
    const items = Array.isArray(json)
      ? json.map(cellFromJson)
      : cells.flatMap((cell, index) => (isClear(cell) ? [] : isBlank(cell) ? (spelled[index] ?? []) : cell));
    if (items.length > MAX_LIST_ITEMS) return TOO_LONG_TO_STORE;
    const comparables = spelled.map(comparable);
    const positions = new Map(comparables.map((text, index) => [text, index]));
    return allValid(
      items.map((item, index) => {
        const text = comparable(item);
        const position = comparables[index] === text ? index : positions.get(text);
        return this.read(field, item, current[position ?? -1] ?? null, current[position ?? index] ?? null);
      }),
    );
  }

  /** Parsed, held against the field's validations and sanitised, as if it had been typed into the editor. */
  accept(field: FieldDefinition, input: Json, previous?: Json): Json | Invalid {
    const value = checkCell(field, input, this.shopContext.url);
    if (value === null || value instanceof Invalid) return value;
    const onDropped = (dropped: string[]): void => {
      this.#note(field, `Left out of the HTML: ${dropped.join(", ")}.`);
    };
    return finishValue(field, value, { previous, onDropped });
  }

  #note(field: FieldDefinition, message: string): void {
    this.#spelling.note?.(`${field.label}: ${message}`);
  }

  #noteDamage(field: FieldDefinition, before: string, cell: Cell, value: Json): void {
    // What was typed in the grid has been through no spreadsheet.
    if (typeof cell === "object" && cell.replaces !== undefined) return;
    // A date may be spelled in any way, so there only its value counts.
    const after = comparable(sheetFormFor(field.type).temporal ? this.write(field, value) : cell);
    const damage = damageIn(before, after);
    if (!damage) return;
    const [had, has] = [before, after].map((text) => `“${shorten(text, MAX_QUOTED)}”`);
    this.#note(field, `${before ? `${had ?? ""} becomes` : "The file has"} ${has ?? ""}. ${damage}`);
    this.#spelling.note?.(AVOIDING_DAMAGE);
  }

  /** A cell's text, without the traces of the programs that it has been through. */
  #textFrom(field: FieldDefinition, form: SheetForm, cell: Cell): string {
    const text = textFor(form, cell);
    const date = form.temporal && dateOfSerial(text);
    if (date) this.#note(field, `${text} is read as a spreadsheet's number for the date ${date}.`);
    const plain = withPlainCharacters(form, text);
    if (plain !== text && plain !== "")
      this.#note(field, "Codes from HTML, such as &amp;, are read as the characters that they stand for.");
    return date ?? (plain || text);
  }

  #inputFrom(field: FieldDefinition, cell: Cell): Json | Invalid {
    const note = this.#note.bind(this, field);
    const form = sheetFormFor(field.type);
    const text = this.#textFrom(field, form, cell);
    const { decimalMark, dateOrder, dateOrders = {}, suggestsDecimalComma, isOwnExport } = this.#spelling;
    const isNumber = typeof cell === "object" ? cell.number !== undefined : typeof cell === "number";
    const ownMark = form.numeric && !isNumber && decimalMarkOf(splitQuantity(text).number);
    if (ownMark) this.#marks.add(ownMark);
    const [shown, other] = this.#marks;
    const usual = shown || suggestsDecimalComma || text.includes(",") ? undefined : "dot";

    const extras = linkAndHtml(cell);
    if (extras.link && !form.takesLinks && !extras.link.includes(text))
      note("This type of field has no links, so only the text of a linked cell is taken.");
    if (form.numeric && typeof cell === "object" && cell.unit === "%")
      note("A percentage is read as its number, so 20% is 0.2.");
    return form.read(text, {
      ...this.shopContext,
      ...extras,
      validations: field.rules,
      decimalMark: isNumber ? "dot" : (decimalMark ?? (other ? undefined : shown) ?? usual),
      dateOrder: dateOrder ?? own(dateOrders, field.name) ?? dateOrders[VALUE],
      isOwnExport,
      needsFile: isFileReference(definedTypeOf(field)),
      note,
    });
  }
}
