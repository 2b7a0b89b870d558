export { ResourceInput as default } from "../shared/resource-input";
