import { heavyInput } from "../shared/heavy-input";
import { linesOf } from "./lines";

const [LINE_HEIGHT, BUTTONS_HEIGHT] = [36, 68];

export default heavyInput(
  () => import("./grid"),
  ({ value }) => linesOf(value).length * LINE_HEIGHT + BUTTONS_HEIGHT,
);
