import { removeFromProducts, addToProductsShape } from "~/features/assign/add-to-products.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(addToProductsShape, removeFromProducts);
