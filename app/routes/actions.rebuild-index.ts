import { z } from "zod";
import { rebuildIndex } from "~/features/search/search-actions.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(z.object({}), rebuildIndex);
