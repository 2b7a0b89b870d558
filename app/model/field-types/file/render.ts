import { element, link, type Render } from "../contracts/render-contract";
import type { Resource } from "../shared/render-shared";

const render: Render<Resource | Resource[]> = (files) =>
  element(
    "span",
    {},
    ...[files].flat().flatMap(({ title, url }, index) => [index > 0 ? " " : "", link(url ?? "", title)]),
  );

export default render;
