import { measurementCell } from "../shared/measurement-cell";
import { UNITS } from "./type";

export default measurementCell(UNITS);
