import { element, type Render } from "../contracts/render-contract";

const render: Render<string> = (time, { locale }) =>
  element("time", { datetime: time }, new Date(time).toLocaleString(locale, { dateStyle: "long", timeStyle: "short" }));

export default render;
