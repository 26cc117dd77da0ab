// `npm run picture` draws the README's picture from the screen of a real Neovim on the demo project.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BenchEditor } from '../bench/measure';
import { toSvg } from './svg';

const LOOK = `
  vim.o.termguicolors, vim.o.number, vim.o.laststatus, vim.o.showcmd = true, true, 3, false
  vim.o.statusline = " %t%=%{v:lua.require'cmake-pilot'.statusline()} "
  vim.cmd.colorscheme('habamax')
  vim.diagnostic.config({ virtual_text = true })
  vim.cmd.edit('libs/report/report.cpp')
  vim.wo.wrap = false`;

async function main() {
  // The compiler's messages show this path, so it has no random part. It is an error if it exists.
  const root = path.join(os.tmpdir(), 'shapes');
  mkdirSync(root);
  process.once('exit', () => rmSync(root, { recursive: true }));
  cpSync('examples/demo', root, { recursive: true });
  const editor = await BenchEditor.open(root, { columns: 124, rows: 34, options: { output: { height: 9 } } });
  await editor.lua(LOOK);
  for (const line of ['CMake', 'CMakeTarget measure', 'CMakeBuild']) await editor.time(line);
  await editor.lua("vim.fn.search('report') vim.cmd('normal l') vim.cmd('redraw!')");
  await editor.pressingKeys([], () => editor.lua('vim.wait(300)'));
  writeFileSync('doc/screen.svg', toSvg(editor.screen));
  await editor.quit();
}

void main();
