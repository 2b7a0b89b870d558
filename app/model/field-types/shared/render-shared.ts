import { div, element, link, type Html, type Render } from "../contracts/render-contract";

export const renderMeasurement: Render<{ value: number; symbol: string }> = ({ value, symbol }) => `${value} ${symbol}`;

export const renderWords: Render<string | string[]> = (words) => [words].flat().join(", ");

/** The proxy has sanitised it. */
export const renderHtml: Render<{ html: string }> = ({ html }) => div("gf-html rte", { html });

export interface Resource {
  title: string;
  url: string | null;
}

export const linksTo = (resources: Resource | Resource[], separator: string): Html =>
  element(
    "span",
    {},
    ...[resources].flat().flatMap(({ title, url }, index) => [index > 0 ? separator : "", link(url ?? "", title)]),
  );

export const renderResources: Render<Resource | Resource[]> = (resources) => linksTo(resources, ", ");
