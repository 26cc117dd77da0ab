import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { writeNoisyProject } from '../../scripts/projects/noisy.mjs';
import { BenchEditor, type Figure, keyFigure, ratio, temporaryDirectory } from './measure';

const WARNINGS = 5000;
/** Lets the editor and the host go idle, as they are when a user gives a command. */
const PAUSE_MS = 30;

async function noisyProject() {
  const root = temporaryDirectory();
  writeNoisyProject(root, WARNINGS);
  const editor = await BenchEditor.open(root);
  await editor.time('CMakeBuild app');
  const build = (target: string) => ['cmake', '--build', path.join(root, 'build/Debug'), '--target', target];
  return { root, editor, build };
}

async function timeInTerminal(root: string, argv: string[]) {
  const editor = await BenchEditor.open(root);
  const code = `local start = vim.uv.hrtime()
    vim.fn.termopen(..., { on_exit = function() report('took', (vim.uv.hrtime() - start) / 1e6) end })
    vim.cmd('normal! G')`;
  const took = await editor.pressingKeys([], () => editor.lua(code, argv).then(() => editor.next('took')));
  await editor.quit();
  return took;
}

export async function flood(): Promise<Figure[]> {
  const { root, editor: first, build } = await noisyProject();
  await first.quit();
  const delays: number[] = [];
  const figure = await ratio('100,000 lines with 5,000 warnings, against :terminal', 1, 5, {
    baseline: () => timeInTerminal(root, build('flood')),
    async ours() {
      const editor = await BenchEditor.open(root);
      await editor.time('CMakeBuild app');
      const took = await editor.pressingKeys(delays, () => editor.time('CMakeBuild flood'));
      const counts = await editor.lua('return { vim.fn.getqflist({ size = 0 }).size, #vim.diagnostic.get() }');
      if (counts.some((count) => count !== WARNINGS)) throw new Error(`Quickfix and diagnostics have ${counts} items.`);
      await editor.quit();
      return took;
    },
  });
  return [figure, keyFigure('during that flood', delays)];
}

export async function nothingToDo(): Promise<Figure[]> {
  const { editor, build } = await noisyProject();
  const figure = await ratio('Build with nothing to do, against cmake --build', 1.5, 101, {
    baseline: () => delay(PAUSE_MS).then(() => editor.timeProgram(build('app'))),
    ours: () => delay(PAUSE_MS).then(() => editor.time('CMakeBuild app')),
  });
  await editor.quit();
  return [figure];
}
