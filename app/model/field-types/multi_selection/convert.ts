export { default } from "../tags/convert";
