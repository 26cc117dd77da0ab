import type { Linter } from '../linter';
import { cmakeLint } from './cmake-lint';
import { luacheck } from './luacheck';
import { shellcheck } from './shellcheck';

/** In the order in which they run and are listed. */
export const builtInLinters: readonly Linter[] = [cmakeLint, shellcheck, luacheck];
