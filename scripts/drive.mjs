// Runs a TypeScript program that drives a real Neovim, such as the benchmark, with the set-up of the tests.
import { buildBundle } from './bundle/bundle.mjs';
import { runTypeScript } from './run-typescript.mjs';
import { main } from './script.mjs';
import { installTestTools, setTestEnvironment } from './setup/tests.mjs';

await main(async () => {
  installTestTools();
  setTestEnvironment();
  await buildBundle();
  const [program = '', ...args] = process.argv.slice(2);
  return runTypeScript(program, args);
});
