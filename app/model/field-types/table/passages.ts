import type { Passages } from "../contracts/passage-contract";
import { editEach } from "../shared/edit-pieces";
import type { Grid } from "./type";

const passages: Passages<Grid> = ({ header, rows }, edit) => ({
  header: editEach(header, edit),
  rows: rows.map((line) => editEach(line, edit)),
});

export default passages;
