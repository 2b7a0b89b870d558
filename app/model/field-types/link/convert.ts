import type { Converter } from "../contracts/contract";
import type { Link } from "./type";

const link: Converter<Link> = { toPlain: ({ url }) => url };

export default link;
