import type { Render } from "../contracts/render-contract";

const render: Render<{ value: number; scale_max: number }> = ({ value, scale_max }) => `${value} / ${scale_max}`;

export default render;
