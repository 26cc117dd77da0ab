import { execFileSync } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { BenchEditor, type Figure, keyFigure, median } from './measure';

const ROUNDS = 15;
/** Lets the editor and the host go idle, as they are when a user gives a command. */
const PAUSE_MS = 50;

/** Each ends by calling `done` with the list that it got. */
const QUERIES = {
  prompt: `function vim.ui.select(items, _, choose) done(items) choose() end vim.cmd.CMakeTarget()`,
  completion: `done(vim.fn.getcompletion('CMakeBuild ', 'cmdline'))`,
  testCompletion: `done(vim.fn.getcompletion('CMakeTest ', 'cmdline'))`,
  targets: `require('cmake-pilot').targets(function(_, targets) done(targets) end)`,
  tests: `require('cmake-pilot').tests(function(_, tests) done(tests) end)`,
};

async function timeQuery(editor: BenchEditor, code: string, atLeast: number): Promise<number> {
  await editor.lua(`local start = vim.uv.hrtime()
    local function done(list) report('answer', { (vim.uv.hrtime() - start) / 1e6, #(list or {}) }) end
    vim.schedule(function() ${code} end)`);
  const [took, count] = await editor.next('answer');
  if (count < atLeast) throw new Error(`Only ${count} items from: ${code}`);
  return took;
}

async function hostMegabytes(editor: BenchEditor): Promise<number> {
  const pid = await editor.lua("return require('cmake-pilot').status().host_pid");
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;
}

/** What a user asks of a loaded project. `limits` has the targets by the same names. */
export async function queryFigures(
  root: string,
  targets: number,
  limits: Record<string, number>,
): Promise<Record<string, Figure>> {
  const editor = await BenchEditor.open(root);
  await editor.time('CMakeTarget all');
  const size = `${targets.toLocaleString('en')} targets`;
  const figures: Record<string, Figure> = {};
  const memory = async (key: string, name: string) => {
    figures[key] = { name, value: await hostMegabytes(editor), unit: 'MB', limit: limits[key] };
  };
  const query = async (key: keyof typeof QUERIES, name: string, atLeast: number, delays: number[] = []) => {
    const times = [];
    await editor.pressingKeys(delays, async () => {
      for (let round = 0; round < ROUNDS; round++) {
        await delay(PAUSE_MS);
        times.push(await timeQuery(editor, QUERIES[key], atLeast));
      }
    });
    const detail = `first ${times[0].toFixed(1)} ms, worst of the rest ${Math.max(...times.slice(1)).toFixed(1)} ms`;
    figures[key] = { name, value: median(times), unit: 'ms', limit: limits[key], detail };
  };

  const [answering, completing]: number[][] = [[], []];
  await memory('memory', `Host memory, ${size}`);
  await query('prompt', `Target prompt, ${size}, model loaded`, targets, answering);
  await query('targets', 'targets()', targets, answering);
  await query('tests', `tests(), with ${(2 * targets).toLocaleString('en')} tests`, 2 * targets, answering);
  figures.answering = keyFigure('during those three', answering);
  await query('completion', 'Completing a target from no letters', 1, completing);
  await query('testCompletion', 'Completing a test from no letters', 1, completing);
  figures.completing = keyFigure('during completion', completing);
  await memory('usedMemory', 'Host memory after all that');
  await editor.quit();
  return figures;
}
