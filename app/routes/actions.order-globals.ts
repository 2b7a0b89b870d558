import { orderGlobals, orderGlobalsShape } from "~/globals/order-globals.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(orderGlobalsShape, orderGlobals);
