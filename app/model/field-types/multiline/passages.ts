export { editLines as default } from "../shared/edit-pieces";
