import { statSync } from 'node:fs';

export { textOf } from '../../regular-file';

/** When a file or directory was last written, or undefined when there is none. */
export function writtenAt(file: string): number | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  } catch {
    return undefined;
  }
}
