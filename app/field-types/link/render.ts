import { link, type Render } from "../render-contract";

const render: Render<{ text: string; url: string }> = ({ text, url }) => link(url, text);

export default render;
