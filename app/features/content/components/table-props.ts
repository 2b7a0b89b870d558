import type { FieldErrors } from "~/model/base/errors";
import type { Syntax } from "~/model/base/metafield";
import type { Content, Row, Table } from "~/model/content/values/tables";
import type { EditorOf } from "~/ui/editor/use-editor";

export interface TableProps {
  table: Table;
  rows: Row[];
  errors: FieldErrors;
  edit: EditorOf<Content>["edit"];
  syntax: Syntax;
  disabled: boolean;
}
