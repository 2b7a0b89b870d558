export { default } from "../tags/input";
