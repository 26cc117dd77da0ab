import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT, ScriptError } from '../script.mjs';
import { findPrograms } from './programs.mjs';

/** @typedef {{ version?: string, dev?: boolean, optional?: boolean, os?: string[], cpu?: string[] }} LockEntry */

// The last three undo what an outer npm, or the user's configuration, may have set.
const NPM_FLAGS = [
  '--ignore-scripts',
  '--prefer-offline',
  '--no-audit',
  '--no-fund',
  '--no-update-notifier',
  '--loglevel=error',
  '--fetch-retry-mintimeout=1000',
  '--fetch-retry-maxtimeout=3000',
  '--include=optional',
  '--no-dry-run',
  '--no-global',
];
const NETWORK_FAILURE = /\b(ENOTFOUND|EAI_AGAIN|ECONN[A-Z]+|ETIMEDOUT|E(NET|HOST)UNREACH|ENOTCACHED)\b/;

/**
 * Runs an npm command that installs packages into `folder`.
 * @param {string} folder
 * @param {string[]} args
 */
export function npm(folder, args) {
  const windows = process.platform === 'win32';
  const name = windows ? 'npm.cmd' : 'npm';
  // npm must run on this Node, which need not be the one on PATH.
  const PATH = [path.dirname(process.execPath), process.env.PATH].join(path.delimiter);
  if (findPrograms(name, PATH).length === 0) {
    throw new ScriptError('npm was not found on PATH or beside Node. Install npm.');
  }
  const { status, stderr, error } = spawnSync(name, [...args, ...NPM_FLAGS], {
    cwd: folder,
    env: { ...process.env, PATH },
    encoding: 'utf8',
    shell: windows,
  });
  if (status === 0) return;
  const output = error?.message ?? stderr.trim();
  const networkCode = NETWORK_FAILURE.exec(output)?.[0];
  throw new ScriptError(
    networkCode
      ? `npm could not download its packages (${networkCode}). Check the network, and npm's proxy and registry settings.`
      : `npm ${args.join(' ')} failed. Mend what it reports:\n${output}`,
  );
}

/**
 * Optional packages hold one platform's binaries. Those of the development tools also depend on the C library,
 * which the lock file does not always record, so they are left to npm.
 * @param {LockEntry} entry
 */
function isExpectedHere({ optional, dev, os, cpu }) {
  return !optional || (!dev && os?.includes(process.platform) && cpu?.includes(process.arch));
}

/**
 * Whether the repository's node_modules holds the versions that the lock file names.
 * @param {{ dev: boolean }} wanted
 */
export function hasLockedPackages(wanted) {
  /** @type {{ packages: Record<string, LockEntry> }} */
  const lock = JSON.parse(readFileSync(path.join(ROOT, 'package-lock.json'), 'utf8'));
  return Object.entries(lock.packages)
    .filter(([location, entry]) => location !== '' && (wanted.dev || !entry.dev) && isExpectedHere(entry))
    .every(([location, { version }]) => {
      const manifest = path.join(ROOT, location, 'package.json');
      return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
    });
}

export function ensureDevelopmentPackages() {
  if (hasLockedPackages({ dev: true })) return;
  console.error('Installing npm packages');
  npm(ROOT, ['ci', '--include=dev']);
}
