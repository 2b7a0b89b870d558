import type { ReactElement } from "react";
import { shorten } from "~/model/base/differences";

const MAX_LENGTH = 2000;

export function StoredText({ text }: { text: string }): ReactElement {
  return <pre className="stored-text">{shorten(text, MAX_LENGTH)}</pre>;
}
