import { execFileSync } from "node:child_process";

export function renderInRuby(jobs: { source: string; data: object }[]): string[] {
  return JSON.parse(
    String(execFileSync("ruby", ["tests/ruby/render-liquid.rb"], { input: JSON.stringify(jobs), maxBuffer: Infinity })),
  );
}
