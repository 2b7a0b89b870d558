import type { Passages } from "../contracts/passage-contract";
import { editSource, HTML } from "../shared/edit-source";

const passages: Passages<string> = (source, edit) => editSource(source, HTML, edit);

export default passages;
