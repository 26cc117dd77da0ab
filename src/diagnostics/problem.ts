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

export interface Clue extends Note {
  /** The place called, expanded or instantiated the faulty code, so it can stand in for a place in a library. */
  caller?: boolean;
}

/** A problem as a parser saw it: places are as the tool printed them, and callers come innermost first. */
export interface Finding extends Problem {
  notes: Clue[];
  /** Only says that a step failed. It is reported at the end, with the last output, if no error explains it. */
  echo?: boolean;
}

/** Reads one stream of one tool. Lines come without their ending and without escape sequences. */
export interface LineParser {
  /** Of several build progress lines in a row, only the first is fed. */
  feed(line: string): void;
  /** Reports what is held back only in case notes follow. More lines may come. */
  flush?(): void;
  /** Reports what is still held back, at the end of the stream. */
  end(): void;
}

/** `errorCount` tells how many errors all parsers have found so far, repeats included. */
export type ParserFactory = (report: (finding: Finding) => void, errorCount: () => number) => LineParser;
