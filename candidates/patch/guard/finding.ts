/** Something that a candidate may not contain. */
export interface Finding {
  /** Where it is in the text. */
  start: number;
  /** What it is, as the subject of "... is not allowed". */
  what: string;
}
