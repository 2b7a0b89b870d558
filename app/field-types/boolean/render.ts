import type { Render } from "../render-contract";

const render: Render<boolean> = (value, { yes, no }) => (value ? yes : no);

export default render;
