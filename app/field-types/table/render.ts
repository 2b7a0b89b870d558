import { scrollingTable, type Render } from "../render-contract";

const render: Render<{ header: string[]; rows: string[][] }> = ({ header, rows }, { label }) =>
  scrollingTable(label, header, rows);

export default render;
