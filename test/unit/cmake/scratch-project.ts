import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { replyDirectory } from '../../../src/cmake/file-api';

const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'cmake-pilot-')));
afterAll(() => rmSync(root, { recursive: true, force: true }));

export const { version } = JSON.parse(execFileSync('cmake', ['-E', 'capabilities'], { encoding: 'utf8' }));

export const cmakeIsAtLeast = (major, minor) =>
  version.major > major || (version.major === major && version.minor >= minor);

export const header = (languages = 'NONE') => `cmake_minimum_required(VERSION 3.21)\nproject(demo ${languages})\n`;

/** A project on disk, with an awkward name, that is deleted after the test file. */
export function scratchProject(files) {
  const home = mkdtempSync(path.join(root, 'é 100% '));
  const sourceDir = path.join(home, 'source');
  const buildDir = path.join(home, 'build');
  const source = (file) => path.join(sourceDir, file);
  const write = (file, text) => {
    mkdirSync(path.dirname(source(file)), { recursive: true });
    writeFileSync(source(file), text);
  };
  for (const [file, text] of Object.entries(files)) write(file, text);
  return {
    sourceDir,
    buildDir,
    source,
    write,
    built: (file) => path.join(buildDir, file),
    replyFile(prefix) {
      const directory = replyDirectory(buildDir);
      const [name] = readdirSync(directory).filter((it) => it.startsWith(prefix));
      return path.join(directory, name);
    },
    /** The place of the first line of `file` that holds `text`. */
    place: (file, text) => ({
      file: source(file),
      line: files[file].split('\n').findIndex((line) => line.includes(text)) + 1,
    }),
    configure(...args) {
      const { status, stderr } = spawnSync('cmake', ['-S', sourceDir, '-B', buildDir, ...args], { encoding: 'utf8' });
      if (status !== 0) throw new Error(stderr);
    },
  };
}
