import { adminLoader } from "~/platform/http/admin-loader.server";

export { AdvancedPage as default } from "~/features/settings/components/advanced-page";

export const loader = adminLoader(() => Promise.resolve(null));
