export { renderResources as default } from "../shared/render-shared";
