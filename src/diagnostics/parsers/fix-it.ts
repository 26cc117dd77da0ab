// The lines that GCC and Clang print for -fdiagnostics-parseable-fixits.
import type { TextEdit } from '../problem';

const FIX_IT = /^fix-it:"((?:[^"\\]|\\.)*)":\{(\d+):(\d+)-(\d+):(\d+)\}:"(.*)"$/;
const ESCAPED: Partial<Record<string, string>> = { n: '\n', t: '\t' };

/** Each byte outside ASCII is written in octal. */
function unescaped(text: string): string {
  const bytes = Buffer.from(text)
    .toString('latin1')
    .replace(/\\([0-7]{3}|.)/g, (_match, code: string) =>
      code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPED[code] ?? code),
    );
  return Buffer.from(bytes, 'latin1').toString();
}

export function readFixIt(text: string): TextEdit | undefined {
  const match = text.startsWith('fix-it:') ? FIX_IT.exec(text) : null;
  if (!match) return undefined;
  const [line = 0, column = 0, endLine = 0, endColumn = 0] = match.slice(2, 6).map(Number);
  return { file: unescaped(match[1] ?? ''), line, column, endLine, endColumn, text: unescaped(match[6] ?? '') };
}
