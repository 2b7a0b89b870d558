import type { ReactElement } from "react";
import { LinkRow } from "~/ui/lists/link-row";
import type { ReferenceFieldSummary } from "../reference-field-pages.server";

export function ReferenceFieldRows({ fields }: { fields: ReferenceFieldSummary[] }): ReactElement {
  return (
    <ul className="item-list">
      {fields.map(({ scope, key, label, description }) => (
        <li key={`${scope} ${key}`} className="item">
          <LinkRow to={`/app/reference-fields/${scope}/${key}`} title={label} detail={description} aside={key} />
        </li>
      ))}
    </ul>
  );
}
