import { isObject, mapValues, type Json } from "~/model/base/json";
import type { EditPassage, Passages } from "../contracts/passage-contract";
import { editLines } from "../shared/edit-pieces";
import { editSource, HTML } from "../shared/edit-source";
import { looksLikeHtml } from "../shared/text-to-html";

/** Only texts are edited, and never a key. */
function editTexts(json: Json, edit: EditPassage): Json {
  if (typeof json === "string") return looksLikeHtml(json) ? editSource(json, HTML, edit) : editLines(json, edit);
  if (Array.isArray(json)) return json.map((item) => editTexts(item, edit));
  return isObject(json) ? mapValues(json, (item) => editTexts(item, edit)) : json;
}

const passages: Passages<string> = (text, edit) => JSON.stringify(editTexts(JSON.parse(text) as Json, edit), null, 2);

export default passages;
