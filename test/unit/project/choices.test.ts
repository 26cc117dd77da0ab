import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { ChoiceStore } from '../../../src/project/choices';
import { FileLock } from '../../../src/project/choices-lock';
import { scratch } from '../../support/project';

const ROOT = '/src/game';

async function storeWith(text?: string) {
  const state = scratch();
  const warnings: string[] = [];
  const store = new ChoiceStore(state, (warning) => warnings.push(warning));
  await store.save(ROOT, () => ({}));
  const folder = path.join(state, 'choices');
  const file = path.join(folder, readdirSync(folder).join());
  if (text !== undefined) writeFileSync(file, text);
  return { state, store, warnings, folder, file, onDisk: () => JSON.parse(readFileSync(file, 'utf8')) };
}

/** Runs a script in a process of its own, where `store`, `FileLock` and `argument` are defined. */
async function programOf(state: string, body: string) {
  const outfile = path.join(scratch(), 'program.cjs');
  const contents = `import { ChoiceStore } from './choices'; import { FileLock } from './choices-lock';
    const store = new ChoiceStore(process.argv[2], console.log), argument = process.argv[3];
    (async () => { ${body} })();`;
  await build({ stdin: { contents, resolveDir: 'src/project' }, bundle: true, platform: 'node', outfile });
  return (argument: string) => execa(process.execPath, [outfile, state, argument]);
}

test('a version 1 file is read in full, from the name that it has always had', () => {
  const state = scratch();
  const text = readFileSync('test/fixtures/choices/version-1.json', 'utf8');
  mkdirSync(path.join(state, 'choices'));
  writeFileSync(path.join(state, 'choices/game-f0046c6c887d65df.json'), text);
  const store = new ChoiceStore(state, expect.unreachable);
  expect(store.load(ROOT)).toEqual(JSON.parse(text).selection);
  expect(store.load('/other/game')).toEqual({});
});

test('a change sets and removes keys, and unknown fields stay at every level', async () => {
  const launch = { app: { cwd: 'a', stdin: 'x' } };
  const { store, onDisk } = await storeWith(
    JSON.stringify({ version: 1, note: 1, selection: { kit: 'gcc', colour: 'red', launch } }),
  );
  await store.save(ROOT, (stored) => ({ kit: undefined, type: 'Release', launch: stored.launch }));
  expect(onDisk()).toEqual({ version: 1, note: 1, root: ROOT, selection: { colour: 'red', type: 'Release', launch } });
});

test('processes that save at once, over the lock of a dead one, lose nothing', async () => {
  const { state, store, file, folder } = await storeWith();
  await (
    await programOf(state, 'new FileLock(argument).tryAcquire()')
  )(file);
  expect(existsSync(`${file}.lock`)).toBe(true);
  const save = await programOf(
    state,
    `for (let i = 0; i < 25; i++)
      await store.save('${ROOT}', ({ variables }) => ({ variables: { ...variables, [argument + i]: '' } }));`,
  );
  const results = await Promise.all(['a', 'b', 'c', 'd'].map(save));
  expect(results.map(({ stdout }) => stdout).join('')).toBe('');
  expect(Object.keys(store.load(ROOT).variables ?? {})).toHaveLength(100);
  expect(readdirSync(folder)).toEqual([path.basename(file)]);
});

test('an old lock is broken, and its owner can no longer write', async () => {
  const { store, file } = await storeWith();
  const stuck = new FileLock(file);
  expect(stuck.tryAcquire()).toBe(true);
  expect(new FileLock(file).tryAcquire()).toBe(false);
  utimesSync(path.join(`${file}.lock`, readdirSync(`${file}.lock`).join()), 0, 0);
  await store.save(ROOT, () => ({ kit: 'gcc' }));
  expect(stuck.commit('late')).toBe(false);
  expect(store.load(ROOT)).toEqual({ kit: 'gcc' });
});

test.each(['', '{"version": 1, "sel', 'null', '{"version": 1, "selection": {"kit": 3}}'])(
  'the damaged file %j is set aside',
  async (text) => {
    const { store, warnings } = await storeWith(text);
    expect(store.load(ROOT)).toEqual({});
    await store.save(ROOT, () => ({ kit: 'gcc' }));
    expect(store.load(ROOT)).toEqual({ kit: 'gcc' });
    expect(warnings).toHaveLength(1);
    expect(readFileSync(warnings.join().replace(/.*kept as (.*)\.$/, '$1'), 'utf8')).toBe(text);
  },
);

test('a file from a newer version is never written', async () => {
  const { store, warnings, onDisk } = await storeWith('{"version": 2, "selection": []}');
  await store.save(ROOT, () => ({ kit: 'gcc' }));
  await store.save(ROOT, () => ({ type: 'Release' }));
  expect(store.load(ROOT)).toEqual({ kit: 'gcc', type: 'Release' });
  expect(onDisk()).toEqual({ version: 2, selection: [] });
  expect(warnings).toEqual([expect.stringContaining('newer version')]);
});

test('choices that cannot be written hold, with one warning, and are written once that is possible', async () => {
  const { store, warnings, folder, onDisk } = await storeWith();
  // Unlike permissions, this also stops root.
  rmSync(folder, { recursive: true });
  writeFileSync(folder, '');
  await store.save(ROOT, () => ({ kit: 'gcc' }));
  await store.save(ROOT, () => ({ type: 'Release' }));
  expect(store.load(ROOT)).toEqual({ kit: 'gcc', type: 'Release' });
  expect(warnings).toEqual([expect.stringContaining('only until Neovim ends')]);
  rmSync(folder);
  await store.save(ROOT, () => ({ target: 'app' }));
  expect(onDisk().selection).toEqual({ kit: 'gcc', type: 'Release', target: 'app' });
});
