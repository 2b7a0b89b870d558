import { heavyInput } from "../shared/heavy-input";

// The editor's height is fixed in admin.css, so that its arrival moves nothing.
export default heavyInput(
  () => import("./editor"),
  () => 228,
);
