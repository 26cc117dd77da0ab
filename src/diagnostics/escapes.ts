// Control sequences (colours), operating system commands (hyperlinks), then the short forms.
const ESCAPE = /\x1b(?:\[[0-?]*[ -/]*[@-~]?|\][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~]?)/g;

export function stripEscapes(line: string): string {
  return line.includes('\x1b') ? line.replace(ESCAPE, '') : line;
}
