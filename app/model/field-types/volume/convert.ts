export { default } from "../weight/convert";
