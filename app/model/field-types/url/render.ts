import { link, type Render } from "../contracts/render-contract";

const render: Render<string> = (url) => link(url, url);

export default render;
