import { isBuildProgress } from './progress';

/** What Make puts before its own messages. */
export const MAKE_PREFIX = /^(?:g|mingw32-)?make(?:\.exe)?(?:\[\d+\])?: /;

const NINJA = /^(?:FAILED|ninja): /;
const CTEST = /^(?: *(?:\d+\/\d+ +)?Test +#\d+: | +Start +\d+: |\d+% tests passed)/;

/** Whether Ninja, Make or CTest itself speaks, which ends the output of the step or test before. */
export function isRunnerLine(line: string): boolean {
  return isBuildProgress(line) || NINJA.test(line) || MAKE_PREFIX.test(line) || CTEST.test(line);
}
