export { renderMeasurement as default } from "../shared/render-shared";
