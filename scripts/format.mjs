import { main, runPackage } from './script.mjs';
import { ensureDevelopmentPackages } from './setup/npm.mjs';

await main(() => {
  ensureDevelopmentPackages();
  return Math.max(runPackage('prettier', ['--write', '--log-level=warn', '.']), runPackage('stylua', ['.']));
});
