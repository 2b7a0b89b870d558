import { element, type Render } from "../contracts/render-contract";

const render: Render<string> = (color) =>
  element("span", { class: "gf-swatch", role: "img", "aria-label": color, style: `background-color:${color}` });

export default render;
