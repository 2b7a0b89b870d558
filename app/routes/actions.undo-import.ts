export { action } from "./actions.undo-job";
