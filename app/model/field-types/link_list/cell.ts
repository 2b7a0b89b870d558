export { wordsCell as default } from "../shared/cell-forms";
