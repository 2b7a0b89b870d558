import { heavyInput } from "../shared/heavy-input";
import { TextInput } from "../shared/text-input";

export default heavyInput(
  () => import("./editor"),
  (props) => <TextInput {...props} value="" disabled />,
  { hasOwnLabel: true },
);
