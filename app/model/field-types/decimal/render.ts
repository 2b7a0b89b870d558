import type { Render } from "../contracts/render-contract";

// Zeros are added, but no digit is ever rounded away.
const render: Render<number> = (number, { decimals = 0 }) =>
  Number(number.toFixed(decimals)) === number ? number.toFixed(decimals) : String(number);

export default render;
