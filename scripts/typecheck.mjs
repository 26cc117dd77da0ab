import { main, runPackage } from './script.mjs';
import { ensureDevelopmentPackages } from './setup/npm.mjs';

await main(() => {
  ensureDevelopmentPackages();
  return runPackage('tsc', process.argv.slice(2));
});
