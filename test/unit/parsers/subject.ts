export interface Subject {
  /** The words of its format. Random texts are made of them, and each is repeated into a flood. */
  pieces: string[];
  /** What floods start with, to put the parser into a state. By default nothing. */
  openings?: string[];
  /** `directory` is for a parser that reads a file. */
  parse(text: string, directory: string): unknown;
  /** Its caller words the refusal, so any error will do. */
  mayThrow?: boolean;
}
