import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { MeasurementInput } from "../shared/measurement-input";
import { UNITS } from "./type";

export default function DimensionInput(props: InputProps): ReactElement {
  return <MeasurementInput {...props} units={UNITS} />;
}
