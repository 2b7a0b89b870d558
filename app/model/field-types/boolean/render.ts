import type { Render } from "../contracts/render-contract";

const render: Render<boolean> = (value, { yes, no }) => (value ? yes : no);

export default render;
