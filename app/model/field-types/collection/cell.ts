import { resourceCell } from "../shared/cell-forms";

export default resourceCell("collection");
