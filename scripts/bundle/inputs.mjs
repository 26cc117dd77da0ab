import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../script.mjs';

/**
 * @param {string} folder Relative to the repository.
 * @returns {string[]}
 */
function filesUnder(folder) {
  return readdirSync(path.join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && !name.endsWith('~'))
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`]));
}

/**
 * The bundle's first line: a comment that records what it is made from, for lua/cmake-pilot/host/bundle.lua.
 * Being inside the bundle, it cannot disagree with it, whichever of two builds finishes last.
 */
export function describeInputs() {
  const files = [
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    ...filesUnder('scripts/bundle'),
    ...filesUnder('src'),
  ];
  const inputs = files.map((file) => {
    const modified = statSync(path.join(ROOT, file), { bigint: true }).mtimeNs;
    const sha256 = createHash('sha256')
      .update(readFileSync(path.join(ROOT, file)))
      .digest('hex');
    return { file, sec: Number(modified / 1_000_000_000n), nsec: Number(modified % 1_000_000_000n), sha256 };
  });
  return `// ${JSON.stringify(inputs)}`;
}
