import { expect } from 'vitest';
import type { Editor } from './editor';

export const TREE = 'cmake-pilot-tree';
export const QUIET = { options: { output: { open: 'never' } } };

export const rows = async (editor: Editor) => (await editor.window(TREE))?.text.split('\n').map((row) => row.trim());
export const cursorRow = async (editor: Editor) => (await editor.lua('return vim.api.nvim_get_current_line()')).trim();
export const shows = (editor: Editor, row: string) => expect.poll(() => rows(editor)).toContain(row);
export const isIn = (editor: Editor, file: string) => expect.poll(async () => (await editor.cursor()).file).toBe(file);

export async function press(editor: Editor, row: string, keys: string) {
  await shows(editor, row);
  const line = (await rows(editor)).indexOf(row) + 1;
  await editor.lua('local w, l = ...; vim.fn.win_gotoid(w); vim.fn.cursor(l, 1)', (await editor.window(TREE)).id, line);
  await editor.keys(keys);
}
