export { TextInput as default } from "../shared/text-input";
