import { orderGlobals, orderGlobalsShape } from "~/features/content/order-globals.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(orderGlobalsShape, orderGlobals);
