import { readFileSync } from 'node:fs';
import path from 'node:path';
import { BenchEditor, type Figure, median, temporaryDirectory } from './measure';

export async function startUp(): Promise<Figure[]> {
  const times = [];
  for (let round = 0; round < 15; round++) {
    const folder = temporaryDirectory();
    const log = path.join(folder, 'times');
    const editor = await BenchEditor.open(folder, { args: ['--startuptime', log] });
    const children = await editor.lua('return vim.api.nvim_get_proc_children(vim.fn.getpid())');
    await editor.quit();
    if (children.length > 0) throw new Error('A process was started before first use.');
    times.push(Number(/\S+ +(\S+) +\S+ sourcing .*plugin\/cmake-pilot\.lua/.exec(readFileSync(log, 'utf8'))[1]));
  }
  return [{ name: "Added to Neovim's start-up", value: median(times), unit: 'ms', limit: 1 }];
}
