import type { Converter } from "../contracts/contract";
import { rendered } from "../shared/rendering";
import { TABLE_RENDERER } from "./table-renderer";
import type { Grid } from "./type";

const table: Converter<Grid> = {
  fromHtml(html) {
    const { lines = [], dropped = [] } = rendered(TABLE_RENDERER, html) ?? {};
    const [header, ...rows] = lines;
    // Without a table in it, the grid's own check says what is missing.
    return { input: header ? { header, rows } : html, dropped };
  },
};

export default table;
