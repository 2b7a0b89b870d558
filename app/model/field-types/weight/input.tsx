import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { MeasurementInput } from "../shared/measurement-input";
import { UNITS } from "./type";

export default function WeightInput(props: InputProps): ReactElement {
  return <MeasurementInput {...props} units={UNITS} />;
}
