import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { noisyProject } from './building';
import { hostPid, resident } from './host-memory';
import { BenchEditor, type Figure, keyFigure, median, ratio, temporaryDirectory } from './measure';

const ROUNDS = 15;
const IDLE_MS = 200;

/** The host paints a step's command line once the process has started, so this is a little late. */
const WATCH = `local calls = require('cmake-pilot.host.calls')
  local call = calls.call
  function calls.call(name, params, ...)
    if started and name == 'output.paint' and params.text:find('--build', 1, true) then
      report('spawned', (vim.uv.hrtime() - started) / 1e6)
      started = nil
    end
    return call(name, params, ...)
  end`;

async function timeUntilSpawned(editor: BenchEditor): Promise<number> {
  await editor.lua(WATCH);
  await editor.lua("started = vim.uv.hrtime() vim.cmd('CMakeBuild app')");
  const done = await editor.next('Done');
  if (done.status !== 'success') throw new Error(done.message);
  return editor.next('spawned');
}

export async function firstCommand(): Promise<Figure[]> {
  const root = await noisyProject();
  const home = temporaryDirectory();
  const emptyScript = path.join(home, 'empty.js');
  writeFileSync(emptyScript, '');
  const inNewEditor = async <T>(work: (editor: BenchEditor) => Promise<T>) => {
    const editor = await BenchEditor.open(root, { home });
    return work(editor).finally(() => editor.quit());
  };
  const uncached = await inNewEditor(async (editor) => {
    const took = await timeUntilSpawned(editor);
    while (!existsSync(path.join(home, 'CACHE/nvim/cmake-pilot/host.cache'))) await delay(IDLE_MS);
    return took;
  });
  const [memory, delays]: number[][] = [[], []];
  const start = await ratio('First command until its process starts, against a bare node', 2.5, ROUNDS, {
    baseline: () => inNewEditor((editor) => editor.timeProgram(['node', emptyScript])),
    ours: () =>
      inNewEditor(async (editor) => {
        const took = await timeUntilSpawned(editor);
        await delay(IDLE_MS);
        memory.push(resident(await hostPid(editor)));
        return took;
      }),
  });
  for (let round = 0; round < ROUNDS; round++) {
    await inNewEditor((editor) => editor.pressingKeys(delays, () => editor.time('CMakeBuild app')));
  }
  return [
    start,
    { name: 'The same after an update, with no code cache yet', value: uncached, unit: 'ms' },
    keyFigure('during the first command', delays),
    { name: 'Host memory, idle after a build', value: median(memory), unit: 'MB', limit: 80 },
  ];
}
