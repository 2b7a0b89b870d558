export { renderHtml as default } from "../shared/render-shared";
