import type { Passages } from "../contracts/passage-contract";
import { editLines } from "../shared/edit-pieces";
import type { MediaItem } from "./media-item";

const passages: Passages<MediaItem[]> = (items, edit) =>
  items.map((item) => ({ ...item, alt: editLines(item.alt, edit) }));

export default passages;
