import { buildBundle } from './bundle/bundle.mjs';
import { runTypeScript } from './run-typescript.mjs';
import { main } from './script.mjs';
import { installTestTools, setTestEnvironment } from './setup/tests.mjs';

await main(async () => {
  installTestTools();
  setTestEnvironment();
  await buildBundle();
  return runTypeScript('test/bench/main.ts', process.argv.slice(2));
});
