import { link, type Render } from "../contracts/render-contract";

const render: Render<{ text: string; url: string }> = ({ text, url }) => link(url, text);

export default render;
