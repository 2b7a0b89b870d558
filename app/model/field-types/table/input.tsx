import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { InputGroup } from "../shared/input-group";
import { TableGrid } from "./grid";

export default function TableInput(props: InputProps): ReactElement {
  return (
    <InputGroup {...props}>
      <TableGrid {...props} />
    </InputGroup>
  );
}
