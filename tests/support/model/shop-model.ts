// What a merchant believes the shop holds. It shares no code with the app.

export const PRODUCTS = ["green-tea", "plain-mug"];
/** Nobody picks for it. It has what the one rule gives, while it has the tag. */
export const RULED = "earl-grey";

export interface ModelRow {
  id: number;
  text: string;
}

export interface ModelGlobal {
  form: "sticky" | "positional" | "list";
  name: string;
  type: "text" | "multiline";
  isPrivate: boolean;
  rows: ModelRow[];
}

export interface Content {
  globals: ModelGlobal[];
  /** By product: the global's place in `globals`, and the row's id. A pick may outlive its row. */
  picks: Record<string, { global: number; row: number }[]>;
  /** By row id. A translation may outlive its row. */
  french: Record<number, string>;
}

export class ShopModel {
  content: Content;
  /** Texts that the merchant last saw as private. */
  secrets = new Set<string>();
  /** What the newest change replaced, while nothing has come after it. */
  beforeLast: Content | undefined;
  /** Earlier edits, and earlier versions of a global's rows. */
  edits = [];
  versions = [];
  /** The live schedules, in the order of their starts. Each has set a cell to its own name. */
  live = [];
  isTagged = false;
  #count = 0;

  constructor() {
    const globals = ["sticky", "positional", "list"].map((form) => ({
      form,
      name: form,
      type: "text",
      isPrivate: false,
      rows: [this.newRow(), this.newRow(), this.newRow()],
    }));
    this.content = {
      globals,
      french: {},
      picks: Object.fromEntries([...PRODUCTS, RULED].map((product) => [product, []])),
    };
  }

  /** No text is the start of another, so a search for one finds only that one. */
  newText() {
    return `t${(this.#count += 1)}x`;
  }

  newRow() {
    return { text: this.newText(), id: this.#count };
  }

  /** Applies a change that the app has acknowledged. `wasShownAsPublic` says that the merchant asked for or agreed to that. */
  change(apply: (content: Content) => void, wasShownAsPublic = false) {
    const before = structuredClone(this.content);
    apply(this.content);
    if (JSON.stringify(before) !== JSON.stringify(this.content)) this.beforeLast = before;
    for (const { isPrivate, rows } of this.content.globals)
      for (const { text } of rows) {
        if (isPrivate) this.secrets.add(text);
        else if (wasShownAsPublic) this.secrets.delete(text);
      }
  }

  /** Where a later schedule covers it, that one inherits what it replaced. */
  endSchedule(place: number) {
    const [ended] = this.live.splice(place, 1);
    const { rows, isPrivate } = this.content.globals[ended.at];
    const row = rows.find(({ id }) => id === ended.row);
    if (!row) return;
    const mayReturn = (schedule) => isPrivate || !schedule.wasPrivate;
    const later = this.live.slice(place).filter((other) => other.row === ended.row);
    const lifted = later
      .toReversed()
      .filter((other) => row.text === other.name && mayReturn(other) && (row.text = other.from));
    if (row.text === ended.name && mayReturn(ended)) row.text = ended.from;
    for (const other of lifted.toReversed()) {
      Object.assign(other, { from: row.text, wasPrivate: isPrivate });
      row.text = other.name;
    }
  }

  /** Deleting a row, by default, takes it off its products. */
  dropPicksOf(global: number, rows: ModelRow[]) {
    const { picks } = this.content;
    for (const product of Object.keys(picks))
      picks[product] = picks[product].filter(
        (pick) => pick.global !== global || !rows.some(({ id }) => id === pick.row),
      );
  }

  /** Liquid reads private content too. */
  shownOn(product: string, { withPrivate = false } = {}) {
    if (product === RULED && !this.isTagged) return [];
    return this.content.picks[product].flatMap((pick) => {
      const { isPrivate, rows } = this.content.globals[pick.global];
      return isPrivate && !withPrivate ? [] : (rows.find(({ id }) => id === pick.row)?.text ?? []);
    });
  }
}
