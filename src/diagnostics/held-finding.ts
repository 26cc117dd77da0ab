import type { Clue, Finding } from './problem';

/** More than is ever shown, so that the user's own frame is still there to be chosen. */
export const MAX_CLUES = 200;
export const MAX_MESSAGE_LENGTH = 4000;

/** The finding that a parser is still adding lines and notes to. Without one, additions are ignored. */
export class HeldFinding {
  private finding: Finding | undefined;

  constructor(private readonly report: (finding: Finding) => void) {}

  get current(): Finding | undefined {
    return this.finding;
  }

  /** Reports the one before. */
  start(finding: Finding): void {
    this.release();
    this.finding = finding;
  }

  addText(text: string, separator = '\n'): void {
    const { finding } = this;
    if (!finding || finding.message.length > MAX_MESSAGE_LENGTH) return;
    finding.message += finding.message === '' ? text.trimStart() : separator + text;
  }

  addNote(note: Clue): void {
    if (this.finding && this.finding.notes.length < MAX_CLUES) this.finding.notes.push(note);
  }

  readonly release = (): void => {
    const { finding } = this;
    this.finding = undefined;
    if (finding) this.report(finding);
  };
}
