import { main, runPackage } from './script.mjs';
import { installTestTools, setTestEnvironment } from './setup/tests.mjs';

await main(() => {
  installTestTools();
  setTestEnvironment();
  return runPackage('vitest', ['run', ...process.argv.slice(2)]);
});
