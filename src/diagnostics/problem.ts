export type Severity = 'error' | 'warning' | 'info';

/** Lines and columns count from 1. In a `Problem` that a collector gave out, files are absolute and columns are bytes. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

export interface Note {
  place?: Place;
  message: string;
  /** A `note` is worth a visit. A `trace` only tells how the tool got there: an include chain, a template's instantiation. */
  kind: 'note' | 'trace';
}

export interface Problem {
  severity: Severity;
  /** May have several lines; the first makes sense alone. */
  message: string;
  place?: Place;
  /** Which tool spoke: `cmake`, `compiler`, `linker`, … */
  source: string;
  /** The warning's flag or number, such as `-Wunused-variable`, `C4101` or `deprecated`. */
  code?: string;
  notes: Note[];
}

/** Reads one stream of one tool. Lines come without their ending and without escape sequences. */
export interface LineParser {
  feed(line: string): void;
  /** Reports what is still held back, at the end of the stream. */
  end(): void;
}

export type ParserFactory = (report: (problem: Problem) => void) => LineParser;
