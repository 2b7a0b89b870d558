export { editEach as default } from "../shared/edit-pieces";
