import { element, type Render } from "../contracts/render-contract";

const render: Render<string> = (color) =>
  element("span", {}, element("span", { class: "gf-swatch", style: `background-color:${color}` }), color);

export default render;
