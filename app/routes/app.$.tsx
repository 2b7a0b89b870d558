import { NotFound } from "~/model/base/errors";
import { adminLoader } from "~/platform/http/admin-loader.server";

export const loader = adminLoader(() => Promise.reject(new NotFound("There is no page at this address.")));

export default function Missing(): null {
  return null;
}
