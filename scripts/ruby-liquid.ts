import { execFileSync } from "node:child_process";

export interface RubyJob {
  source: string;
  data: object;
  /** How often it is rendered. The time is that of the fastest. */
  rounds?: number;
}

export interface RubyResult {
  text: string;
  /** What Liquid charges against its limits: the bytes assigned and captured, and the nodes rendered. */
  memory: number;
  steps: number;
  ms: number;
}

/** Renders templates in Shopify's own Liquid, with the theme extension's snippets. */
export function runInRuby(jobs: RubyJob[]): RubyResult[] {
  const output = execFileSync("ruby", ["scripts/render-liquid.rb"], {
    input: JSON.stringify(jobs),
    maxBuffer: Infinity,
  });
  return JSON.parse(String(output)) as RubyResult[];
}

/** The object `app` of a block, from the app-data metafields by key. */
export function appObject(stored: [key: string, value: string][]): object {
  const parts = stored.map(([key, text]) => [key, { value: JSON.parse(text) as unknown }] as const);
  return { metafields: { global_fields: Object.fromEntries(parts) } };
}
