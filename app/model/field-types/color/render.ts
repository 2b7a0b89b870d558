import { element, type Render } from "../contracts/render-contract";

const render: Render<string> = (color) => {
  const swatch = element("span", { class: "gf-swatch" });
  swatch.style.backgroundColor = color;
  return element("span", {}, swatch, color);
};

export default render;
