import { ScriptError } from '../script.mjs';
import { temporaryFolder } from './folders.mjs';
import { ensureNeovim } from './neovim.mjs';
import { ensureDevelopmentPackages } from './npm.mjs';
import { findPrograms } from './programs.mjs';
import { ensureSystemPackages } from './system.mjs';

/** Sets what test/support reads: a Neovim, and a bundle folder of this run's own. */
export function setTestEnvironment() {
  // The same for every caller. With dash as its shell, Neovim finds no plugin in a path that has a quote.
  process.env.SHELL = findPrograms('bash')[0] ?? '/bin/sh';
  process.env.TERM = 'xterm';
  process.env.CMAKE_PILOT_TEST_NVIM ||= ensureNeovim();
  process.env.CMAKE_PILOT_DIST ||= temporaryFolder('dist');
}

/** Installs what the tests and benchmarks need. */
export function installTestTools() {
  ensureDevelopmentPackages();
  ensureSystemPackages('build');
  try {
    ensureSystemPackages('test');
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    console.error(`${error.message}\nThe tests that need them will fail.`);
  }
}
