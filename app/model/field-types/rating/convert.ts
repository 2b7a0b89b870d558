import type { Converter } from "../contracts/contract";

const rating: Converter<{ value: string }> = { toPlain: ({ value }) => value };

export default rating;
