import type { EditPassage } from "../contracts/passage-contract";

/** Edits a passage that is made of pieces, such as a bold and a plain one. New text goes where the old text began. */
export function editPieces(pieces: string[], edit: EditPassage, escape = (text: string): string => text): string[] {
  const whole = pieces.join("");
  const splices = whole.trim() === "" ? [] : edit(whole);
  let to = 0;
  return pieces.map((piece) => {
    const from = to;
    to += piece.length;
    let [edited, at] = ["", from];
    for (const { start, end, text } of splices) {
      // What is only added joins the character before it.
      const anchor = start < end ? start : Math.max(0, start - 1);
      const isHere = anchor >= from && anchor < to;
      if (!isHere && (start >= to || end <= from)) continue;
      edited += whole.slice(at, Math.max(at, start)) + (isHere ? escape(text) : "");
      at = Math.min(to, end);
    }
    return edited + whole.slice(at, to);
  });
}

/** Each line is a passage. */
export function editLines(text: string, edit: EditPassage): string {
  return text.replaceAll(/[^\r\n]+/g, (line) => editPieces([line], edit).join(""));
}

export function editEach(texts: string[], edit: EditPassage): string[] {
  return texts.map((text) => editLines(text, edit));
}
