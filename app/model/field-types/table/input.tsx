import { SkeletonBodyText } from "@shopify/polaris";
import { heavyInput } from "../shared/heavy-input";

export default heavyInput(
  () => import("./grid"),
  () => <SkeletonBodyText />,
);
