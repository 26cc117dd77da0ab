import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../script.mjs';

/**
 * The licence of each package inside the bundle. They ask to be passed on with their code.
 * @param {Pick<import('esbuild').Metafile, 'inputs'>} metafile
 */
export function collectLicences({ inputs }) {
  const folders = Object.keys(inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return [...new Set(folders)]
    .sort()
    .map((relative) => {
      const folder = path.resolve(ROOT, relative);
      const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      return `== ${name} ${version} (${license})\n\n${file ? readFileSync(path.join(folder, file), 'utf8') : ''}`;
    })
    .join('\n');
}
