import { setSyntax, setSyntaxShape } from "~/settings/syntax.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(setSyntaxShape, setSyntax);
