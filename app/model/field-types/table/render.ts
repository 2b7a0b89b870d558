import { scrollingTable, tableRow, type Render } from "../contracts/render-contract";

const render: Render<{ header: string[]; rows: string[][] }> = ({ header, rows }, { label }) =>
  scrollingTable(label, header, rows.map(tableRow));

export default render;
