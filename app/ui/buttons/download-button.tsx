import type { ButtonProps } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { Outcome } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { followJob } from "../actions/call-action";
import { callApi } from "../actions/call-api";
import { CommandButton } from "./command-button";

const KEEP_MS = 60_000;

/** A plain link would carry no session token. A large export is made by a job first. */
async function fetchFile(path: string): Promise<Outcome<File>> {
  const response = await callApi(path);
  if (!(response instanceof Response)) return response;
  if (response.status === 202) {
    const { job } = (await response.json()) as { job: JobView };
    return (await followJob(job)) ?? fetchFile(`exports/${job.id}`);
  }
  const name = /filename="(.+)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? "download";
  return response.blob().then(
    (blob) => ({ status: "saved", result: new File([blob], name, blob) }),
    () => ({ status: "failed", message: "The download broke off. Try again." }),
  );
}

function save(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, KEEP_MS);
}

/** `path` is under /api/v1. */
export function DownloadButton({ path, ...button }: ButtonProps & { path: string }): ReactElement {
  return <CommandButton {...button} call={() => fetchFile(path)} message="Downloaded" onDone={save} />;
}
