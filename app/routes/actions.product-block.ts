import { productBlock, productBlockShape } from "~/references/product-block.server";
import { adminAction } from "~/web/admin-action.server";
import { forExtensions } from "~/web/for-extensions.server";

export { preflight as loader } from "~/web/for-extensions.server";
export const action = forExtensions(adminAction(productBlockShape, productBlock));
