// The data that the page holds, as `src/report/data.rs` writes it. Offsets count bytes of the source.

type Span = [start: number, end: number];

interface Data {
  /** The steps of the derivation, each before its premises. */
  judgments: Judgment[];
  rules: Rule[];
  /** The lines that define the names of contexts, each starting with its name and a blank. */
  contexts: string[];
  key: string;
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
  course: string | null;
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

/** A value is a position in `texts`, or for an arrow -1 minus its target. The row that it points at counts from 1. */
type Change =
  | [title: 0, box: number, shape: number, text: number]
  | [row: 1, box: number, position: number, label: number, value: number, depth?: number, isCell?: number, targetRow?: number]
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
  /** The row of the target that it points at, or -1 for the whole box. */
  targetRow: number;
  /** How many records and arrays of its box it is inside. */
  depth: number;
  /** Whether it is an element that goes beside the one before. */
  isCell: boolean;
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
  slots: Slot[];
}

/** Where a row's label and value are in its box. A value with no width reaches the edge. */
interface Slot {
  label: { x: number; y: number };
  value: { x: number; y: number; width: number | null };
}

/** An arrow from a row. It is the `rank`th of `count` that end at the same place. */
interface Arrow {
  from: Placed;
  y: number;
  to: Placed;
  targetRow: number;
  rank: number;
  count: number;
}
