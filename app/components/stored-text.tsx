import type { ReactElement } from "react";

const MAX_LENGTH = 2000;

export function StoredText({ text }: { text: string }): ReactElement {
  return (
    <pre className="stored-text">
      {text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH).toWellFormed()}…` : text}
    </pre>
  );
}
