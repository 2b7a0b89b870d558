import { headerCells, scrollingTable, tableRow, type Child, type Render } from "../contracts/render-contract";

const render: Render<{ header: Child[]; rows: Child[][] }> = ({ header, rows }, { label }) =>
  scrollingTable(label, headerCells(header), rows.map(tableRow));

export default render;
