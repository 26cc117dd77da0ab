import { nearestWith } from '../../paths';
import type { Call } from '../command';
import { findRoot } from '../../project/find-root';

/** The root for commands that belong to no build system. */
export function generalRoot(directory: string, { context }: Call): string {
  return findRoot(directory) ?? nearestWith(directory, '.cmake-pilot.json', '.git') ?? context.cwd;
}
