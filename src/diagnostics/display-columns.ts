import { bytesOf } from '../regular-file';
import type { Place } from './problem';

const TAB_STOP = 8;
const MAX_CACHED_FILES = 16;
const MAX_FILE_BYTES = 8 << 20;
const UNEVEN = /[\t\x80-\xff]/;
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;
/** One UTF-8 sequence, or else one byte, of text read as Latin-1. */
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^]/g;
const ZERO_WIDTH = /(?!\xad)[\p{Mn}\p{Me}\p{Cf}]/u;
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

function widthOf(bytes: string, cellsBefore: number): number {
  if (bytes === '\t') return TAB_STOP - (cellsBefore % TAB_STOP);
  if (bytes.length === 1) return 1;
  const character = Buffer.from(bytes, 'latin1').toString();
  if (ZERO_WIDTH.test(character)) return 0;
  return WIDE.test(character) ? 2 : 1;
}

function byteColumn(line: string, displayColumn: number): number {
  let cells = 0;
  for (const character of line.matchAll(CHARACTER)) {
    cells += widthOf(character[0], cells);
    if (cells >= displayColumn) return character.index + 1;
  }
  return line.length + displayColumn - cells;
}

/** Empty when the file cannot be read, so that the column stays as it was printed. */
function readBytes(file: string): string {
  const bytes = bytesOf(file);
  return bytes && bytes.length <= MAX_FILE_BYTES ? bytes.toString('latin1') : '';
}

/** Converts the columns of GCC 11 and newer, which count screen cells, to bytes. */
export class DisplayColumns {
  /** Files in which each byte takes one cell. */
  private readonly evenFiles = new Set<string>();
  private readonly linesByFile = new Map<string, string[]>();

  toBytes(place: Place): Place {
    if (place.line === undefined || place.column === undefined) return place;
    const line = this.linesOf(place.file)?.[place.line - 1];
    return line === undefined ? place : { ...place, column: byteColumn(line, place.column) };
  }

  private linesOf(file: string): string[] | undefined {
    const cached = this.linesByFile.get(file);
    if (cached || this.evenFiles.has(file)) return cached;
    const text = readBytes(file).replace(BYTE_ORDER_MARK, '');
    if (!UNEVEN.test(text)) {
      this.evenFiles.add(file);
      return undefined;
    }
    if (this.linesByFile.size === MAX_CACHED_FILES) this.linesByFile.clear();
    const lines = text.split('\n');
    this.linesByFile.set(file, lines);
    return lines;
  }
}
