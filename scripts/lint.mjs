import { main, run, runPackage } from './script.mjs';
import { ensureDevelopmentPackages } from './setup/npm.mjs';
import { ensureSystemPackages } from './setup/system.mjs';

const CHECKS = {
  ESLint: () => runPackage('eslint', ['--max-warnings=0']),
  Prettier: () => runPackage('prettier', ['--check', '--log-level=warn', '.']),
  luacheck: () => run('luacheck', ['--quiet', '.']),
  StyLua: () => runPackage('stylua', ['--check', '.']),
  'generated files': () => run(process.execPath, ['scripts/generate.mjs', '--check']),
};

await main(() => {
  ensureDevelopmentPackages();
  ensureSystemPackages('lint');
  const failed = Object.entries(CHECKS)
    .filter(([, check]) => check() !== 0)
    .map(([name]) => name);
  if (failed.length > 0) console.error(`Failed: ${failed.join(', ')}`);
  return failed.length > 0 ? 1 : 0;
});
