import { mapValues } from "~/model/base/json";
import type { Passages } from "../contracts/passage-contract";
import { editLines } from "../shared/edit-pieces";

const passages: Passages<Record<string, string>> = (texts, edit) => mapValues(texts, (text) => editLines(text, edit));

export default passages;
