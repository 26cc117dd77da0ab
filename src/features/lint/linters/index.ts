import type { Linter } from '../linter';
import { shellcheck } from './shellcheck';

/** In the order in which they run and are listed. */
export const builtInLinters: readonly Linter[] = [shellcheck];
