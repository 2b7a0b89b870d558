import { useNavigate } from "@remix-run/react";
import { Banner, BlockStack, Button, Card, Checkbox, ChoiceList, DropZone, InlineStack, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { Outcome } from "~/model/base/errors";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "~/model/base/transfer";
import { callApi } from "~/ui/actions/call-api";
import { useSubmission } from "~/ui/actions/use-submission";
import type { TargetOption } from "../transfer-pages.server";
import { ReadingOptions, type Options } from "./reading-options";

/** The preview lists rows in use as removed. What becomes of their references is asked when it is run. */
async function upload(
  target: string,
  file: File | undefined,
  options: Options,
): Promise<Outcome<string> & { choices?: string[] }> {
  if (!file) return { status: "invalid", errors: { body: "Add a file first." } };
  if (file.size > MAX_FILE_BYTES) return { status: "invalid", errors: { body: FILE_TOO_LARGE } };
  const chosen = Object.entries(options).filter(([, value]) => value !== "");
  const fixed = { target, dry_run: "1", async: "1", in_use: "remove", filename: file.name.slice(0, 255) };
  // A browser won't read a file that has been saved again since it was chosen.
  const body = await file.arrayBuffer().catch(() => undefined);
  if (!body) return { status: "invalid", errors: { body: "The file has changed since you added it. Add it again." } };
  const response = await callApi(`imports?${new URLSearchParams([...Object.entries(fixed), ...chosen])}`, {
    method: "POST",
    body,
  });
  if (!(response instanceof Response)) return response;
  return { status: "saved", result: ((await response.json()) as { job: { id: string } }).job.id };
}

export function ImportCard({ targets }: { targets: TargetOption[] }): ReactElement {
  const navigate = useNavigate();
  const [file, setFile] = useState<File>();
  /** The targets that the file fits, where there are several. */
  const [fitting, setFitting] = useState<string[]>([]);
  const [chosen, setChosen] = useState<string[]>([]);
  const [options, setOptions] = useState<Options>({
    mode: "merge",
    sheet: "",
    encoding: "",
    decimal_mark: "",
    date_order: "",
  });
  const { errors, isRunning, run } = useSubmission(
    async () => {
      const outcome = await upload(chosen[0] ?? "auto", file, options);
      if (outcome.choices) setFitting(outcome.choices);
      return outcome;
    },
    (id) => {
      navigate(`/app/imports/${id}`);
    },
  );
  // The question takes the place of the message that it came with.
  const failure =
    fitting.length > 0 && chosen.length === 0 && "target" in errors ? "" : Object.values(errors).join(" ");
  return (
    <Card>
      <BlockStack gap="300">
        <Text as="h2" variant="headingSm">
          Import
        </Text>
        <Text as="p" tone="subdued">
          Add a sheet or a backup. The app works out what it holds, and you'll see every change before it is made. A
          blank cell changes nothing, and [clear] clears.
        </Text>
        <DropZone
          label="File to import"
          labelHidden
          allowMultiple={false}
          onDrop={([dropped]) => {
            setFile(dropped);
            setFitting([]);
            setChosen([]);
          }}
        >
          <DropZone.FileUpload
            actionTitle={file ? "Replace file" : "Add file"}
            actionHint={file?.name ?? "XLSX, CSV or a set-up's JSON, up to 50 MB"}
          />
        </DropZone>
        {fitting.length > 0 && (
          <ChoiceList
            title="This file fits more than one place. Which is it for?"
            choices={fitting.map((value) => ({
              value,
              label: targets.find((target) => target.value === value)?.label ?? value,
            }))}
            selected={chosen}
            onChange={setChosen}
          />
        )}
        <Checkbox
          label="Replace the rows"
          helpText="A section's rows that aren't in the file are deleted, and the rest take its order."
          checked={options.mode === "replace"}
          onChange={(replaces) => {
            setOptions({ ...options, mode: replaces ? "replace" : "merge" });
          }}
        />
        {failure && <Banner tone="critical">{failure}</Banner>}

        <ReadingOptions options={options} onChange={setOptions} isNeeded={"sheet" in errors || "encoding" in errors} />
        <InlineStack>
          <Button
            variant="primary"
            loading={isRunning}
            disabled={fitting.length > 0 && chosen.length === 0}
            onClick={run}
          >
            Preview import
          </Button>
        </InlineStack>
      </BlockStack>
    </Card>
  );
}
