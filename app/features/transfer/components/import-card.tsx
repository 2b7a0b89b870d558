import { useNavigate } from "@remix-run/react";
import { Banner, BlockStack, Button, Card, Checkbox, DropZone, InlineStack, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { Outcome } from "~/model/base/errors";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "~/model/base/transfer";
import { callApi } from "~/ui/call-api";
import { useSubmission } from "~/ui/use-submission";
import type { TargetOption } from "../transfer-pages.server";
import { ReadingOptions, type Options } from "./reading-options";

/** The preview lists rows in use as removed. What becomes of their references is asked when it is run. */
async function upload(target: string, file: File | undefined, options: Options): Promise<Outcome<string>> {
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

export function ImportCard({ target }: { target: TargetOption }): ReactElement {
  const navigate = useNavigate();
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState<Options>({
    mode: "merge",
    sheet: "",
    encoding: "",
    decimal_mark: "",
    date_order: "",
  });
  const { errors, isRunning, run } = useSubmission(
    () => upload(target.value, file, options),
    (id) => {
      navigate(`/app/imports/${id}`);
    },
  );
  const isSetup = target.value === "setup";
  const failure = Object.values(errors).join(" ");
  return (
    <Card>
      <BlockStack gap="300">
        <Text as="h2" variant="headingSm">
          Import
        </Text>
        <Text as="p" tone="subdued">
          You'll see every change before it is made.{!isSetup && " A blank cell changes nothing, and [clear] clears."}
        </Text>
        <DropZone
          label="File to import"
          labelHidden
          allowMultiple={false}
          onDrop={([dropped]) => {
            setFile(dropped);
          }}
        >
          <DropZone.FileUpload
            actionTitle={file ? "Replace file" : "Add file"}
            actionHint={file?.name ?? `${isSetup ? "A set-up's JSON file" : "XLSX or CSV"}, up to 50 MB`}
          />
        </DropZone>
        {target.canReplace && (
          <Checkbox
            label="Replace the rows"
            helpText="Rows that aren't in the file are deleted, and the rest take its order."
            checked={options.mode === "replace"}
            onChange={(replaces) => {
              setOptions({ ...options, mode: replaces ? "replace" : "merge" });
            }}
          />
        )}
        {failure && <Banner tone="critical">{failure}</Banner>}
        {!isSetup && (
          <ReadingOptions
            options={options}
            onChange={setOptions}
            isNeeded={"sheet" in errors || "encoding" in errors}
          />
        )}
        <InlineStack>
          <Button variant="primary" loading={isRunning} onClick={run}>
            Preview import
          </Button>
        </InlineStack>
      </BlockStack>
    </Card>
  );
}
