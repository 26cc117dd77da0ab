import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { NODE_BUNDLE } from '../../scripts/bundle/bundle.mjs';
import { replyDirectory } from '../../src/cmake/file-api';
import { buildDirOf } from './large-project';
import { BenchEditor, type Figure, keyFigure, ratio, temporaryDirectory } from './measure';

const ROUNDS = 21;

function copyReply(root: string) {
  const copy = temporaryDirectory();
  cpSync(replyDirectory(buildDirOf(root)), copy, { recursive: true });
  return copy;
}

/** Gives copies of the reply with and without a definition for the 50 targets of one directory. */
async function changeOneDirectory(root: string, delays: number[]): Promise<string[]> {
  const file = path.join(root, 'group1/CMakeLists.txt');
  const original = readFileSync(file);
  const editor = await BenchEditor.open(root);
  await editor.pressingKeys(delays, () => editor.time('CMakeTarget all'));
  appendFileSync(file, 'add_compile_definitions(CHANGED)\n');
  await editor.time('CMakeConfigure');
  const changed = copyReply(root);
  writeFileSync(file, original);
  await editor.pressingKeys(delays, () => editor.time('CMakeConfigure'));
  await editor.quit();
  return [changed, copyReply(root)];
}

export async function loadFigures(root: string, size: string): Promise<Figure[]> {
  const delays: number[] = [];
  const replies = await changeOneDirectory(root, delays);
  const tree = temporaryDirectory();
  mkdirSync(path.dirname(replyDirectory(tree)), { recursive: true });
  const outfile = path.join(tree, 'fresh-load.cjs');
  // Loaded as it is, since it finds its program by its own place.
  const esbuild = createRequire(import.meta.url)('esbuild');
  await esbuild.build({ ...NODE_BUNDLE, entryPoints: ['test/bench/fresh-load.ts'], outfile });
  const [parse, load, reload] = ['parse', 'load', 'reload'].map(
    (what) => async () => Number(execFileSync(process.execPath, [outfile, what, tree, ...replies])),
  );
  return [
    await ratio(`Model load, ${size}, against reading and JSON.parse`, 2, ROUNDS, { ours: load, baseline: parse }),
    await ratio('Reload after one directory changed, against a load', 0.25, ROUNDS, { ours: reload, baseline: load }),
    keyFigure('loading, configuring and reloading', delays),
  ];
}
