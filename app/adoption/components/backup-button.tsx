import type { ReactElement } from "react";
import { CommandButton } from "~/components/command-button";
import type { Outcome } from "~/model/errors";

const KEEP_MS = 60_000;

/** A plain link would carry no session token. */
async function fetchBackup(id: string): Promise<Outcome<Blob>> {
  const file = await fetch(`/api/v1/backups/${id}`)
    .then((response) => (response.ok ? response.blob() : undefined))
    .catch(() => undefined);
  return file
    ? { status: "saved", result: file }
    : { status: "failed", message: "The backup couldn't be fetched. Try again." };
}

function download(file: Blob): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: "global-fields-backup.json" }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, KEEP_MS);
}

export function BackupButton({ id }: { id: string }): ReactElement {
  return (
    <CommandButton call={() => fetchBackup(id)} message="Backup downloaded" onDone={download}>
      Download backup
    </CommandButton>
  );
}
