import { SkeletonBodyText, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { heavyInput } from "../shared/heavy-input";
import { InputGroup } from "../shared/input-group";
import { linesOf } from "./lines";

const LINE_HEIGHT = 36;

/** It takes the grid's height, with its two lines of buttons, so that the grid's arrival moves little. */
function GridWithoutEditor({ value }: InputProps): ReactElement {
  return (
    <div aria-busy style={{ height: (linesOf(value).length + 2) * LINE_HEIGHT }}>
      <SkeletonBodyText />
    </div>
  );
}

const Grid = heavyInput(() => import("./grid"), GridWithoutEditor, { hasOwnLabel: true });

export default function TableInput(props: InputProps): ReactElement {
  return (
    <InputGroup {...props}>
      <Grid {...props} />
      <Text as="p" tone="subdued">
        You can also paste a table from a spreadsheet, a document or a web page.
      </Text>
    </InputGroup>
  );
}
