import { runInRuby, type RubyJob } from "../../scripts/ruby-liquid.ts";

export function renderInRuby(jobs: RubyJob[]): string[] {
  return runInRuby(jobs).map(({ text }) => text);
}
