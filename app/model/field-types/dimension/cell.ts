import { measurementCell } from "../shared/cell-forms";
import { UNITS } from "./type";

export default measurementCell(UNITS);
