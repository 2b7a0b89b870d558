export { numberCell as default } from "../shared/spelled-number";
