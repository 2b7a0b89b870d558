import { element, link, type Child, type Render } from "../contracts/render-contract";

interface Media {
  url: string;
  alt: string;
  width: number | null;
  height: number | null;
  srcset: string | null;
  type: string;
}

function one({ url, alt, type, width, height, srcset }: Media): Child {
  if (type !== "image") return link(url, alt || url);
  // An image has all three or none.
  const sized = srcset && { width: String(width), height: String(height), srcset };
  return element("img", { loading: "lazy", sizes: "auto, 100vw", alt, ...sized, src: url });
}

const render: Render<Media | Media[]> = (media) => element("span", { class: "gf-media" }, ...[media].flat().map(one));

export default render;
