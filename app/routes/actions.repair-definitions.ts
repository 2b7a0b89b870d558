import { z } from "zod";
import { adminAction } from "~/platform/http/admin-action.server";
import { createMissingDefinitions } from "~/store/sync-definitions.server";

export const action = adminAction(z.object({}), createMissingDefinitions);
