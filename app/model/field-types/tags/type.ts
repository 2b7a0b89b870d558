import { wordListType } from "../shared/word-list";

export const tags = wordListType("Tags");
