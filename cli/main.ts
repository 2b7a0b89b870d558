import { Command, InvalidArgumentError, Option } from "commander";
import { StartupError } from "../app/platform/runtime/startup-error.ts";
import { checkTheme } from "./check-theme/check-theme.ts";
import { DEFAULT_FILE } from "./definitions/definitions-file.ts";
import { pull } from "./definitions/pull.ts";
import { push, type PushOptions } from "./definitions/push.ts";
import { writeTypes } from "./definitions/types.ts";
import type { MoveOptions } from "./move-data.ts";
import { probe, type ProbeOptions } from "./probe.ts";
import { restoreBackup, type RestoreOptions } from "./restore.ts";
import { start } from "./start.ts";
import { ApiFailure, printable, type Connection } from "./transfer/api-client.ts";
import { exportFile } from "./transfer/export.ts";
import { importFile, type ImportOptions } from "./transfer/import.ts";
import { UsageError } from "./usage-error.ts";

const FOUND_PROBLEMS = 1;
const BAD_USAGE = 2;
const DIFFERS = 3;

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Use a whole number from ${min} to ${max}.`);
  };
}

const program = new Command("global-fields").exitOverride(({ exitCode }) => process.exit(exitCode && BAD_USAGE));

program
  .command("demo")
  .description("Run the app in a local sandbox that stands in for Shopify")
  .option("--port <n>", "the sandbox's port; the app takes the next (default: PORT, or 4000)", wholeNumber(1, 65_534))
  .action((options: { port?: number }) => start("sandbox", options));

program
  .command("serve")
  .description("Run the production server, set up by environment variables")
  .option("--port <n>", "the port to listen on (default: PORT, or 3000)", wholeNumber(1, 65_535))
  .action((options: { port?: number }) => start("server", options));

program
  .command("move-data")
  .description("Copy the embedded database into an empty PostgreSQL one. Stop the app first.")
  .addOption(new Option("--from <folder>", "the embedded data").env("DATA_DIR").default(".data/app"))
  .addOption(new Option("--to <url>", "the PostgreSQL database").env("DATABASE_URL").makeOptionMandatory())
  .action(async (options: MoveOptions) => (await import("./move-data.ts")).moveData(options));

function connected(name: string): Command {
  return program
    .command(name)
    .addOption(new Option("--url <url>", "the app's address").env("GLOBAL_FIELDS_URL"))
    .addOption(new Option("--key <key>", "an API key from the app's Settings").env("GLOBAL_FIELDS_API_KEY"));
}

connected("check-theme")
  .description("List the metafields that a theme reads, and report shop.metafields reads that run on every page")
  .argument("<dir>", "a theme, a theme app extension, or a folder that holds some")
  .action(async (folder: string, options: Connection) => {
    if (!(await checkTheme(folder, options))) process.exitCode = FOUND_PROBLEMS;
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

const TARGET =
  "globals, section:<name>, values:<scope>, references:<scope>, metaobject:<type>, reviews, translations or setup";
const choice = (flags: string, description: string, ...choices: string[]): Option =>
  new Option(flags, description).choices(choices);

function apiCommand(name: string): Command {
  return connected(name)
    .argument("<target>", TARGET)
    .option("--locale <code>", "the language, for a sheet of translations");
}

apiCommand("export")
  .description("Export a sheet or the whole set-up")
  .option("-o, --output <file>", "where to write it, instead of standard output")
  .addOption(choice("--format <format>", "by default, the output's extension", "csv", "xlsx", "json"))
  .option("--references", "put the references into a set-up too")
  .option("--missing", "only the translations that are missing or outdated")
  .action(exportFile);

apiCommand("import")
  .description("Preview a sheet or a set-up, and import it. The target auto tells from the file what it holds.")
  .argument("<file>", "CSV, XLSX or a set-up's JSON")
  .option("--dry-run", "only preview")
  .addOption(choice("--mode <mode>", "replace also deletes and reorders a section's rows", "merge", "replace"))
  .addOption(
    choice("--in-use <what>", "for a deleted row that is in use: keep it, or remove its references", "keep", "remove"),
  )
  .option("--create-fields", "in a sheet of values, make a field of each column that matches none")
  .option("--sheet <name>", "which of a workbook's sheets")
  .option("--encoding <name>", "for text that is neither UTF-8 nor UTF-16, such as windows-1250")
  .addOption(choice("--decimal-mark <mark>", "for numbers such as 1,234", "dot", "comma"))
  .addOption(choice("--date-order <order>", "for dates such as 01/02/2026", "dmy", "mdy"))
  .option("--refused <file>", "write the refused rows here, to mend and import again")
  .option("--json", "print every change and problem as JSON")
  .action(async (target: string, file: string, options: ImportOptions) => {
    if (!(await importFile(target, file, options))) process.exitCode = FOUND_PROBLEMS;
  });

connected("pull")
  .description("Write the store's definitions, reference fields and rules to a file, with a JSON Schema beside it")
  .argument("[file]", "the definitions file", DEFAULT_FILE)
  .action(async (file: string, options: Connection) => {
    if (!(await pull(file, options))) process.exitCode = FOUND_PROBLEMS;
  });

connected("push")
  .description("Give the store the definitions in a file, as one change that can be undone")
  .argument("[file]", "the definitions file", DEFAULT_FILE)
  .option("--dry-run", `only print the plan; the exit code is ${DIFFERS} if the store differs`)
  .option("--allow-loss", "push even if that deletes values, references or rules")
  .option("--allow-public", "push even if that makes private values public")
  .option("--json", "print the plan as JSON")
  .action(async (file: string, options: PushOptions) => {
    process.exitCode = { same: 0, failed: FOUND_PROBLEMS, differs: DIFFERS }[await push(file, options)];
  });

program
  .command("types")
  .description("Write TypeScript types for the app proxy's answers, from a definitions file")
  .argument("[file]", "the definitions file", DEFAULT_FILE)
  .option("-o, --output <file>", "where to write them, instead of standard output")
  .action(async (file: string, options: { output?: string }) => {
    if (!(await writeTypes(file, options))) process.exitCode = FOUND_PROBLEMS;
  });

connected("restore")
  .description("Give the metafields in an adoption's backup the values that they have there")
  .argument("<file>", "the backup, as the app's admin downloads it")
  .option("--dry-run", "only list what differs")
  .action(async (file: string, options: RestoreOptions) => {
    if (!(await restoreBackup(file, options))) process.exitCode = FOUND_PROBLEMS;
  });

await program.parseAsync().catch((error: unknown) => {
  if (error instanceof UsageError || error instanceof StartupError) program.error(`error: ${error.message}`);
  if (!(error instanceof ApiFailure)) throw error;
  console.error(printable(`error: ${error.message}`));
  process.exitCode = FOUND_PROBLEMS;
});
