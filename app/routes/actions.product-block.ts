import { productBlock, productBlockShape } from "~/features/references/product-block.server";
import { adminAction } from "~/platform/http/admin-action.server";
import { forExtensions } from "~/platform/http/for-extensions.server";

export { preflight as loader } from "~/platform/http/for-extensions.server";
export const action = forExtensions(adminAction(productBlockShape, productBlock));
