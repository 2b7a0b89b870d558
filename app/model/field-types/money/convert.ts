import type { Converter } from "../contracts/contract";
import type { Money } from "./type";

const money: Converter<Money> = { toPlain: ({ amount }) => amount };

export default money;
