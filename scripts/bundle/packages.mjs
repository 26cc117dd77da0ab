import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../script.mjs';
import { ensureFolder } from '../setup/folders.mjs';
import { hasLockedPackages, npm } from '../setup/npm.mjs';

/**
 * A folder whose node_modules has what the bundle needs. That is the repository when its packages are up to date.
 * Otherwise they go into a private folder, so that a developer's node_modules is never pruned.
 * @param {string} outputFolder
 * @param {(step: string) => void} onProgress
 */
export function ensureBundlePackages(outputFolder, onProgress) {
  if (hasLockedPackages({ dev: false })) return ROOT;

  const lock = readFileSync(path.join(ROOT, 'package-lock.json'));
  const name = createHash('sha256')
    .update(lock)
    .update(`${process.platform}-${process.arch}`)
    .digest('hex')
    .slice(0, 12);
  const parent = path.join(outputFolder, 'packages');
  ensureFolder(path.join(parent, name), (draft) => {
    onProgress('Installing npm packages');
    for (const file of ['package.json', 'package-lock.json'])
      copyFileSync(path.join(ROOT, file), path.join(draft, file));
    npm(draft, ['ci', '--omit=dev']);
  });
  for (const outdated of readdirSync(parent).filter((entry) => !entry.startsWith(name))) {
    rmSync(path.join(parent, outdated), { recursive: true, force: true });
  }
  return path.join(parent, name);
}
