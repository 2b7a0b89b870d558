import { Invalid, type ServerSide } from "../contracts/contract";
import { sanitize } from "../shared/sanitize.server";

const html: ServerSide<string> = {
  finish(source) {
    const { html: safe, dropped } = sanitize(source);
    if (dropped.length > 0)
      return new Invalid(`Remove ${dropped.join(", ")}: HTML here can't run scripts or embed other pages.`);
    return safe.trim() === "" ? new Invalid("This HTML has no content. Check for a tag that isn't closed.") : safe;
  },
  toPublic: (source) => ({ html: sanitize(source).html }),
  preview: sanitize,
};

export default html;
