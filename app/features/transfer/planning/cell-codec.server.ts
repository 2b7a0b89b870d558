import type { Json } from "~/model/base/json";
import { FAR_TOO_LONG, MAX_INPUT_LENGTH } from "~/model/base/metafield";
import { checkCell } from "~/model/content/cells";
import type { FieldDefinition } from "~/model/content/schema";
import { unreadableText } from "~/model/content/tables";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Spelling } from "~/model/field-types/contracts/sheet-contract";
import { findServerSide, sheetFormFor } from "~/model/field-types/server-side.server";
import { allValid, jsonIn, splitList } from "~/model/field-types/shared/cell-forms";
import { decimalMarkOf, splitQuantity } from "~/model/field-types/shared/spelled-number";
import type { Admin } from "~/platform/shopify/gateway.server";
import { isBlank, isClear, isReserved, isSheetError, NOT_CALCULATED, tidy, type Cell } from "../files/sheet";
import type { ImportInput } from "./dataset";
import { nearMiss } from "./near-miss";
import { withSheetContext, type ShopContext } from "./resource-names.server";

type FileSpelling = Pick<ImportInput, keyof Spelling | "suggestsDecimalComma">;

const MAX_LIST_ITEMS = 10_000;
const TOO_LONG_TO_STORE = new Invalid(FAR_TOO_LONG);

/** Parsed, held against the field's rules and sanitised, as if it had been typed into the editor. */
export function acceptedValue(field: FieldDefinition, input: Json): Json | Invalid {
  const value = checkCell(field, input);
  return value === null || value instanceof Invalid ? value : (findServerSide(field.type)?.finish(value) ?? value);
}

export function sheetErrorIn(text: string): Invalid | undefined {
  if (text === NOT_CALCULATED)
    return new Invalid("This formula has no result yet. Open the file in Excel and save it.");
  return isSheetError(text)
    ? new Invalid(`This cell holds the spreadsheet error ${text}. Mend its formula.`)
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

  write(field: FieldDefinition, value: Json): Cell {
    if (value === null || !findFieldType(field.type)) return "";
    const form = sheetFormFor(field.type);
    const text =
      unreadableText(value) ?? form.write?.(value, { ...this.shopContext, rules: field.rules }) ?? (value as string);
    const isExact = form.numeric === "plain" && text.length <= 15 && String(Number(text)) === text;
    return isExact ? Number(text) : isReserved(text) ? `'${text}` : text;
  }

  /** A list in one cell, as Accentuate writes it. */
  writeList(field: FieldDefinition, values: Json[]): string {
    return values.length > 0 ? JSON.stringify(values.map((value) => this.write(field, value))) : "";
  }

  read(field: FieldDefinition, cell: Cell | undefined, current: Json): Json | Invalid {
    if (cell === undefined || isBlank(cell)) return current;
    if (isClear(cell)) return null;
    const text = tidy(cell);
    const written = tidy(this.write(field, current));
    if (text === written) return current;
    if (text.length > MAX_INPUT_LENGTH) return TOO_LONG_TO_STORE;
    const input = sheetErrorIn(text) ?? this.#inputFrom(field, cell, isReserved(text) ? text.slice(1) : text);
    const value = input instanceof Invalid ? input : acceptedValue(field, input);
    if (!(value instanceof Invalid)) return tidy(this.write(field, value)) === written ? current : value;
    const { choices } = field.rules;
    const stray = choices && splitList(text).find((word) => !choices.includes(word));
    return stray ? new Invalid(`“${stray}” isn't one of the choices.`, nearMiss(stray, choices)) : value;
  }

  /** One cell that holds a JSON list or a bare value, or a cell for each item, of which a blank one keeps its item. */
  readList(field: FieldDefinition, cells: Cell[], current: Json[]): Json[] | Invalid {
    if (cells.every(isBlank)) return current;
    if (cells.reduce<number>((sum, cell) => sum + String(cell).length, 0) > MAX_INPUT_LENGTH) return TOO_LONG_TO_STORE;
    const spelled = current.map((value) => tidy(this.write(field, value)));
    const json = cells.length === 1 ? jsonIn(tidy(cells[0])) : undefined;
    const items = Array.isArray(json)
      ? json.map((item) =>
          typeof item === "string" || typeof item === "number" ? item : item === null ? "" : JSON.stringify(item),
        )
      : cells.flatMap((cell, index) => (isClear(cell) ? [] : isBlank(cell) ? (spelled[index] ?? []) : cell));
    if (items.length > MAX_LIST_ITEMS) return TOO_LONG_TO_STORE;
    const positions = new Map(spelled.map((text, index) => [text, index]));
    return allValid(
      items.map((item, index) => {
        const position = spelled[index] === tidy(item) ? index : positions.get(tidy(item));
        return this.read(field, item, current[position ?? -1] ?? null);
      }),
    );
  }

  #inputFrom(field: FieldDefinition, cell: Cell, text: string): Json | Invalid {
    const form = sheetFormFor(field.type);
    const { decimalMark, dateOrder, suggestsDecimalComma } = this.#spelling;
    const own = form.numeric && typeof cell === "string" && decimalMarkOf(splitQuantity(text).number);
    if (own) this.#marks.add(own);
    const [shown, other] = this.#marks;
    const usual = shown || suggestsDecimalComma || text.includes(",") ? undefined : "dot";
    const mark = typeof cell === "number" ? "dot" : (decimalMark ?? (other ? undefined : shown) ?? usual);
    return form.read(text, { ...this.shopContext, rules: field.rules, decimalMark: mark, dateOrder });
  }
}
