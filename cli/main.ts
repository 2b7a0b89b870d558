import { Command, InvalidArgumentError } from "commander";
import { checkTheme } from "./check-theme/check-theme.ts";
import { probe, type ProbeOptions } from "./probe.ts";
import { UsageError } from "./usage-error.ts";

const FOUND_PROBLEMS = 1;
const BAD_USAGE = 2;

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Use a whole number from ${min} to ${max}.`);
  };
}

const program = new Command("global-fields").exitOverride(({ exitCode }) => process.exit(exitCode && BAD_USAGE));

program
  .command("check-theme")
  .description("Report shop.metafields reads that run on every page, and extensions with too much Liquid")
  .argument("<dir>", "a theme, a theme app extension, or a folder that holds some")
  .action((folder: string) => {
    if (!checkTheme(folder)) process.exitCode = FOUND_PROBLEMS;
  });

program
  .command("probe")
  .description("Request a storefront page a few times, and fail if it errors, is slow or is costly to render")
  .argument("<url>", "a page of a store that you run")
  .option("--requests <n>", "how many requests to send", wholeNumber(1, 100), 10)
  .option("--interval <ms>", "the pause between them", wholeNumber(0, 60_000), 500)
  .option("--max-score <n>", "the highest shopify-complexity-score that passes", wholeNumber(0, 10_000_000), 5000)
  .option("--max-ttfb <ms>", "the longest time to first byte that passes", wholeNumber(1, 600_000), 2000)
  .option("--timeout <ms>", "when to give up on a request", wholeNumber(1, 600_000), 15_000)
  .option("--cookie <cookie>", "a Cookie header, for a store behind a password")
  .action(async (url: string, options: ProbeOptions) => {
    if (!(await probe(url, options))) process.exitCode = FOUND_PROBLEMS;
  });

await program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof UsageError)) throw error;
  program.error(`error: ${error.message}`);
});
