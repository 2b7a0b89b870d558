import { element, type Render } from "../contracts/render-contract";

const render: Render<string> = (day, { locale }) =>
  element("time", { datetime: day }, new Date(day).toLocaleDateString(locale, { dateStyle: "long", timeZone: "UTC" }));

export default render;
