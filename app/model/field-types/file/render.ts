import type { Render } from "../contracts/render-contract";
import { linksTo, type Resource } from "../shared/render-shared";

const render: Render<Resource | Resource[]> = (files) => linksTo(files, " ");

export default render;
