import { runTypeScript } from './run-typescript.mjs';
import { main } from './script.mjs';
import { ensureDevelopmentPackages } from './setup/npm.mjs';

await main(() => {
  ensureDevelopmentPackages();
  return runTypeScript('scripts/generate/main.ts', process.argv.slice(2));
});
