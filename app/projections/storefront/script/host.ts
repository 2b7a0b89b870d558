import type { loadConfig } from "./api";
import type { asked, askProxy } from "./ask-proxy";
import type { pageSettings } from "./page-settings";

/** What the main script lends to the one for blocks, so that a page asks for nothing twice. */
export interface Host {
  loadConfig: typeof loadConfig;
  askProxy: typeof askProxy;
  asked: typeof asked;
  pageSettings: typeof pageSettings;
}
