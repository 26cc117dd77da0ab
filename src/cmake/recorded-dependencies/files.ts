import { readFileSync, statSync } from 'node:fs';

/** Empty for a file that cannot be read: a build may remove any of its files at any time. */
export function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** When a file or directory was last written, or undefined when there is none. */
export function writtenAt(file: string): number | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  } catch {
    return undefined;
  }
}
