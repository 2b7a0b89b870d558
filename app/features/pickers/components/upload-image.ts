import type { Outcome } from "~/model/base/errors";
import type { ResourceSummary } from "~/model/base/resource";
import { checkUpload } from "~/model/base/uploads";
import type { UploadState } from "~/model/field-types/contracts/input-services";
import type { StagedUpload } from "~/platform/shopify/writes/files.server";
import type { createFile, stageUpload } from "~/store/uploads.server";
import { callAction, failureMessage } from "~/ui/actions/call-action";
import type { checkFile } from "../pickers.server";

const POLL_MS = 700;
const MAX_POLLS = 170;

function resultOf<Result>(outcome: Outcome<Result>): Result {
  if (outcome.status === "saved") return outcome.result;
  throw new Error(failureMessage(outcome));
}

/** With XMLHttpRequest, since `fetch` reports no upload progress. */
function send({ url, parameters }: StagedUpload, file: File, onProgress: (fraction: number) => void): Promise<void> {
  const form = new FormData();
  for (const { name, value } of parameters) form.append(name, value);
  form.append("file", file);
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) => {
      onProgress(loaded / total);
    };
    request.onloadend = () => {
      if (request.status >= 200 && request.status < 300) resolve();
      else reject(new Error("The upload didn't go through. Check your connection and try again."));
    };
    request.open("POST", url);
    request.send(form);
  });
}

/** The bytes go straight to Shopify's storage, never through the app. */
export async function uploadImage(file: File, onProgress: (state: UploadState) => void): Promise<ResourceSummary> {
  const upload = { filename: file.name, mimeType: file.type, size: file.size };
  const fault = checkUpload(upload);
  if (fault) throw new Error(fault);
  const staged = resultOf(await callAction<typeof stageUpload>("stage-upload", upload));
  await send(staged, file, (fraction) => {
    onProgress({ stage: "uploading", fraction });
  });
  onProgress({ stage: "processing" });
  const id = resultOf(await callAction<typeof createFile>("create-file", { resourceUrl: staged.resourceUrl }));
  for (let poll = 0; poll < MAX_POLLS; poll += 1) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    const ready = resultOf(await callAction<typeof checkFile>("check-file", { id }));
    if (ready) return ready;
  }
  throw new Error("Shopify is taking long over this image. Select it from Files once it is ready.");
}
