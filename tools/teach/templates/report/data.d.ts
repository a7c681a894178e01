// The data that the page holds, as `src/page/data.rs` writes it. Offsets count bytes of the source.

type Span = [start: number, end: number];

interface Data {
  /** The steps of the derivation, each before its premises. */
  judgments: Judgment[];
  rules: Rule[];
  isProofCut: boolean;
  run: Run;
}

interface Judgment {
  parent: number | null;
  span: Span;
  claim: [before: string, subject: string, after: string];
  status: "holds" | "warns" | "fails" | "blocked";
  rule?: number;
  type?: string;
  /** The number of the premise that fails, and what was reported. */
  premise?: number;
  message?: string;
}

interface Rule {
  name: string;
  about: string;
  premises: string[];
  conclusion: string;
}

interface Run {
  steps: [span: Span | null, printed: string, changes: Change[]][];
  texts: string[];
  watchedFrames: number;
  ending: string;
  isCut: boolean;
  hasFailed: boolean;
}

/** A value is a position in `texts`, or for an arrow -1 minus its target. */
type Change =
  | [title: 0, box: number, shape: number, text: number]
  | [row: 1, box: number, position: number, label: number, value: number]
  | [keep: 2, box: number, rows: number]
  | [push: 3, box: number]
  | [pop: 4];

/** A frame or an object, as it is at some step. A box is never changed, but replaced. */
interface Box {
  shape: string;
  title: string;
  rows: Row[];
}

interface Row {
  label: string;
  text: string;
  target: number | null;
  /** The step that last changed it. */
  since: number;
}

/** A box with its place in the picture. */
interface Placed {
  box: Box;
  column: number;
  x: number;
  y: number;
  width: number;
  height: number;
}
