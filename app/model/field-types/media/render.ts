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
  const attributes = Object.entries({ width, height, srcset }).flatMap(([name, value]) =>
    value ? [[name, String(value)] as const] : [],
  );
  return element("img", { loading: "lazy", sizes: "auto, 100vw", alt, ...Object.fromEntries(attributes), src: url });
}

const render: Render<Media | Media[]> = (media) => element("span", { class: "gf-media" }, ...[media].flat().map(one));

export default render;
