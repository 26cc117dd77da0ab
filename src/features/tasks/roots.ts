import { existsSync } from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from '../../paths';
import type { Call } from '../command';
import { findRoot } from '../../project/find-root';

/** The nearest directory, from `start` upwards, that holds one of the files. */
export function nearestWith(start: string, ...files: string[]): string | undefined {
  return ancestorsOf(start).find((directory) => files.some((file) => existsSync(path.join(directory, file))));
}

/** The root for commands that belong to no build system. */
export function generalRoot(directory: string, { context }: Call): string {
  return findRoot(directory) ?? nearestWith(directory, '.cmake-pilot.json', '.git') ?? context.cwd;
}
