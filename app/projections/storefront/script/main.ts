import { showAnnouncement } from "./announcement";
import { config, loadConfig, references, render, values } from "./api";
import { asked, askProxy } from "./ask-proxy";
import { importBeside } from "./import-beside";
import type keepFilled from "./keep-filled";
import { pageSettings, preview, settingsOf, whenParsed } from "./page-settings";

const TAG = "global-fields-block";

// A theme may load the script a second time.
if (!customElements.get(TAG)) {
  const api = { config, references, values, render };
  Object.assign(window, { GlobalFields: api });
  if (preview) void importBeside("preview");
  // As a custom element, a block is also filled when the theme editor or a theme's script swaps its section.
  customElements.define(
    TAG,
    class extends HTMLElement {
      #fill?: () => void;

      connectedCallback(): void {
        // The content is asked for while the blocks' script loads.
        Promise.all([importBeside<{ default: typeof keepFilled }>("blocks"), loadConfig()]).then(
          ([script]) => {
            (this.#fill ??= script.default(this, { loadConfig, askProxy, asked, pageSettings }))();
          },
          () => undefined,
        );
      }
    },
  );
  void whenParsed.then(() => {
    const embeds = settingsOf("meta[name=global-fields]").filter(({ announcement, place }) => announcement || place);
    if (embeds[0]) void showAnnouncement(embeds);
    document.dispatchEvent(new CustomEvent("global-fields:ready", { detail: api, bubbles: true }));
  });
}
