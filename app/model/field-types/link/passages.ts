import type { Passages } from "../contracts/passage-contract";
import { editLines } from "../shared/edit-pieces";
import type { Link } from "./type";

const passages: Passages<Link> = (link, edit) => ({ ...link, text: editLines(link.text, edit) });

export default passages;
