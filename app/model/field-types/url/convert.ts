import type { Converter } from "../contracts/contract";

// A link's text may look like an address too, and be another one.
const url: Converter<string> = { prefersPlain: true };

export default url;
