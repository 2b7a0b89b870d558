import { setSyntax, setSyntaxShape } from "~/features/settings/syntax.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(setSyntaxShape, setSyntax);
