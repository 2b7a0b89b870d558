import { Text } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";

export interface ComparisonRow {
  label: ReactNode;
  before: string;
  after: string;
  note?: string | null;
}

interface Props {
  headings?: [string, string, string];
  rows: ComparisonRow[];
  /** How many rows there are beyond these. */
  more?: number;
}

export function ComparisonTable({ headings = ["What", "Before", "After"], rows, more = 0 }: Props): ReactElement {
  return (
    <>
      <table className="plain-table">
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ label, before, after, note }, index) => (
            <tr key={index}>
              <th scope="row">{label}</th>
              <td>{before || "—"}</td>
              <td>
                {after || "—"}
                {note && (
                  <Text as="p" tone="critical">
                    {note}
                  </Text>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {more > 0 && <p>And {more.toLocaleString("en")} more.</p>}
    </>
  );
}
