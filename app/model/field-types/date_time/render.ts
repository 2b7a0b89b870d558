import { element, type Render } from "../contracts/render-contract";

const render: Render<string> = (time, { locale, timeZone }) =>
  element(
    "time",
    { datetime: time },
    new Date(time).toLocaleString(locale, { dateStyle: "long", timeStyle: "short", timeZone }),
  );

export default render;
