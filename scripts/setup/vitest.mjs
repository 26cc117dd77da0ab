import { buildBundle } from '../bundle/bundle.mjs';
import { ScriptError } from '../script.mjs';
import { chooseOptionalTests } from './optional.mjs';
import { setTestEnvironment } from './tests.mjs';

/** Unit tests do not need the bundle, so a failure to build it is only reported. */
async function tryToBuild() {
  try {
    await buildBundle();
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    console.error(`There is no bundle, so end-to-end tests will fail.\n${error.message}`);
  }
}

/**
 * Vitest's global set-up.
 * @param {import('vitest/node').TestProject} project
 */
export async function setup(project) {
  setTestEnvironment();
  chooseOptionalTests();
  await tryToBuild();
  project.onTestsRerun(tryToBuild);
}
