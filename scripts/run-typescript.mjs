import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { NODE_BUNDLE } from './bundle/bundle.mjs';
import { ROOT, ScriptError, run } from './script.mjs';
import { temporaryFolder } from './setup/folders.mjs';

/**
 * Bundles a TypeScript program, which Node 20 cannot run as it is, runs it and returns its exit code.
 * @param {string} entry Relative to the repository.
 * @param {string[]} args
 */
export async function runTypeScript(entry, args) {
  const { build } = await import('esbuild');
  const outfile = path.join(temporaryFolder('script'), 'main.mjs');
  const origin = JSON.stringify(path.join(ROOT, entry));
  await build({
    ...NODE_BUNDLE,
    entryPoints: [entry],
    outfile,
    // An ES module, for top-level await. The CommonJS packages inside it still need a `require`.
    format: 'esm',
    banner: { js: `const require = (await import('node:module')).createRequire(${origin});` },
    plugins: [ownLocations()],
    sourcemap: 'inline',
  }).catch(() => {
    throw new ScriptError(`${entry} does not compile.`);
  });
  return run(process.execPath, ['--enable-source-maps', outfile, ...args]);
}

/**
 * Keeps each source's `import.meta` pointing at that source, and not at the temporary bundle.
 * @returns {import('esbuild').Plugin}
 */
function ownLocations() {
  return {
    name: 'own-locations',
    setup(build) {
      build.onLoad({ filter: /\.(ts|mjs)$/ }, async ({ path: file }) => {
        const meta = JSON.stringify({ url: pathToFileURL(file).href, dirname: path.dirname(file), filename: file });
        const contents = (await readFile(file, 'utf8')).replace(/\bimport\.meta\b/g, () => `(${meta})`);
        return { contents, loader: 'default' };
      });
    },
  };
}
