import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { writeLargeProject } from '../../scripts/projects/large.mjs';
import { BenchEditor, temporaryDirectory } from './measure';

export const TARGETS = 2000;

const made = new Map<number, Promise<string>>();

async function make(targets: number) {
  const root = temporaryDirectory();
  writeLargeProject(root, targets);
  const editor = await BenchEditor.open(root);
  await editor.time('CMakeConfigure');
  await editor.quit();
  return root;
}

/** The root of the large project, configured in `build/Debug`. It is made once a run, and shared: leave it as it is. */
export function largeProject(targets = TARGETS) {
  if (!made.has(targets)) made.set(targets, make(targets));
  return made.get(targets);
}

export const buildDirOf = (root: string) => path.join(root, 'build/Debug');

/** A large project whose tests can run. They share one program, since building all takes too long. */
export async function builtProject(targets: number) {
  const root = temporaryDirectory();
  writeLargeProject(root, targets, 1);
  for (const group of readdirSync(root).filter((name) => name.startsWith('group'))) {
    const file = path.join(root, group, 'CMakeLists.txt');
    writeFileSync(file, readFileSync(file, 'utf8').replace(/COMMAND test\d+/g, 'COMMAND test4'));
  }
  const editor = await BenchEditor.open(root);
  await editor.time('CMakeBuild test4');
  return { editor, buildDir: buildDirOf(root) };
}
