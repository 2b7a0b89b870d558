import type { EditorOf } from "~/components/use-editor";
import type { FieldErrors } from "~/model/errors";
import type { Syntax } from "~/model/metafield";
import type { Content, Row, Table } from "~/model/tables";

export interface TableProps {
  table: Table;
  rows: Row[];
  errors: FieldErrors;
  edit: EditorOf<Content>["edit"];
  syntax: Syntax;
  disabled: boolean;
}
