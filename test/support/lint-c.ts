import { readdirSync, statSync } from 'node:fs';
import type { Editor } from './editor';
import type { Folder } from './project';

/** Every file and directory with its size and time, so that even a file that came and went shows. */
export function stateOf(folder: Folder) {
  return ['.', ...readdirSync(folder.root, { recursive: true, encoding: 'utf8' })].map((name) => {
    const { size, mtimeMs } = statSync(folder.path(name));
    return `${name} ${size} ${mtimeMs}`;
  });
}

export const linesOf = (editor: Editor): Promise<string[]> =>
  editor.lua('return vim.api.nvim_buf_get_lines(0, 0, -1, false)');

export const moveTo = (editor: Editor, line: number, column = 1) => editor.lua('vim.fn.cursor(...)', line, column);
