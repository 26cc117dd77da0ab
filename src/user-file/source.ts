import type { FileError } from '../errors';

export interface Source {
  file: string;
  text: string;
}

export type Path = readonly (string | number)[];

export interface Parsed {
  value: unknown;
  /** Where a key or its value starts; for a path that is not there, where its nearest parent does. */
  offsetOf(path: Path, part: 'key' | 'value'): number;
}

/** Columns count bytes, as quickfix does. */
export function placeAt({ file, text }: Source, offset: number): FileError['place'] {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: Buffer.byteLength(lines.at(-1) ?? '') + 1 };
}
