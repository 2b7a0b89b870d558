import type { Converter } from "../contracts/contract";
import type { Measurement } from "../shared/measurement";

const measurement: Converter<Measurement> = { toPlain: ({ value }) => value };

export default measurement;
