export { renderWords as default } from "../shared/render-shared";
