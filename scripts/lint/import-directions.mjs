// An ESLint rule for the import directions that doc/architecture.md describes.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { ROOT } from '../script.mjs';

const SOURCES = path.join(ROOT, 'src');
const LEAF_FOLDER = 'user-file';
const BELOW_EDITOR = ['project', 'jobs', 'cmake', 'diagnostics'];

/**
 * The other folders that each folder of src/ may import. All may import the leaf modules: src/*.ts and `LEAF_FOLDER`.
 * @type {Record<string, { values: string[], types?: string[] }>}
 */
const ALLOWED = {
  host: { values: ['features', 'editor', ...BELOW_EDITOR] },
  features: { values: ['editor', ...BELOW_EDITOR] },
  editor: { values: [], types: BELOW_EDITOR },
  project: { values: ['cmake'] },
  jobs: { values: [] },
  cmake: { values: [] },
  diagnostics: { values: [] },
  'graph-page': { values: [] },
};

/** @typedef {{ folder?: string, feature?: string, isIndex: boolean }} Place */

/**
 * @param {string} module A source file's path, or an import's resolved path.
 * @returns {Place}
 */
function placeOf(module) {
  const name = module.replace(/\.[jt]s$/, '');
  const isFolder = !existsSync(`${name}.ts`) && existsSync(path.join(name, 'index.ts'));
  const parts = path.relative(SOURCES, isFolder ? path.join(name, 'index') : name).split(path.sep);
  const folder = parts.length > 1 && parts[0] !== LEAF_FOLDER ? parts[0] : undefined;
  const feature = folder === 'features' && parts.length > 2 ? parts[1] : undefined;
  return { folder, feature, isIndex: parts.length === 3 && parts[2] === 'index' };
}

/** @param {string} feature */
function featuresImportedBy(feature) {
  const folder = path.join(SOURCES, 'features', feature);
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => path.join(folder, file))
    .flatMap((file) =>
      ts
        .preProcessFile(readFileSync(file, 'utf8'))
        .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
        .flatMap(({ fileName }) => placeOf(path.resolve(path.dirname(file), fileName)).feature ?? []),
    );
}

/**
 * A chain of imports that leads from one feature to another.
 * @param {string} from
 * @param {string} to
 * @param {Set<string>} visited
 * @returns {string[] | undefined}
 */
function chainBetween(from, to, visited = new Set()) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of featuresImportedBy(from)) {
    const chain = chainBetween(next, to, visited);
    if (chain) return [from, ...chain];
  }
  return undefined;
}

/**
 * @param {Place} from
 * @param {string} name
 */
function faultInPackageImport({ folder }, name) {
  if (isBuiltin(name)) return undefined;
  if (folder === 'diagnostics') return 'The parsers import no packages.';
  const talksToNeovim = /^neovim($|\/)/.test(name) && folder !== 'host' && folder !== 'editor';
  return talksToNeovim ? 'Reach Neovim through src/editor.' : undefined;
}

/**
 * @param {Place} from
 * @param {Place} to
 */
function faultBetweenFeatures(from, to) {
  if (!to.feature || to.feature === from.feature) return undefined;
  if (!to.isIndex) return `Import the feature ${to.feature} through its index.ts.`;
  const chain = from.feature && chainBetween(to.feature, from.feature);
  return chain ? `Features must not form a cycle: ${[from.feature, ...chain].join(' -> ')}.` : undefined;
}

/**
 * @param {Place} from
 * @param {Place} to
 * @param {boolean} typesOnly
 */
function faultInModuleImport(from, to, typesOnly) {
  if (!to.folder) return undefined;
  if (!from.folder) return 'A leaf module imports only other leaf modules.';
  if (from.folder === to.folder) return from.folder === 'features' ? faultBetweenFeatures(from, to) : undefined;
  const { values = [], types = [] } = ALLOWED[from.folder] ?? {};
  if (values.includes(to.folder)) return undefined;
  if (!types.includes(to.folder)) return `src/${from.folder} may not import src/${to.folder}.`;
  return typesOnly ? undefined : `src/${from.folder} may only \`import type\` from src/${to.folder}.`;
}

/** @type {import('eslint').Rule.RuleModule} */
export const importDirections = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = placeOf(context.filename);
    /** @param {import('eslint').Rule.Node} node */
    function check(node) {
      const name = 'source' in node && node.source?.type === 'Literal' && node.source.value;
      if (typeof name !== 'string') return;
      const typesOnly = /^(import|export) type\b/.test(context.sourceCode.getText(node));
      const message = name.startsWith('.')
        ? faultInModuleImport(from, placeOf(path.resolve(path.dirname(context.filename), name)), typesOnly)
        : faultInPackageImport(from, name);
      if (message) context.report({ node, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
