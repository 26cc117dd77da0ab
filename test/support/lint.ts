import type { Editor } from './editor';

/** The current window's location list, each item as `line:column type text`. */
export function locations(editor: Editor): Promise<string[]> {
  return editor.lua(`return vim.tbl_map(function(item)
    return ('%d:%d %s %s'):format(item.lnum, item.col, item.type, item.text)
  end, vim.fn.getloclist(0))`);
}

/** Changes the current buffer, and leaves it unsaved. */
export function setText(editor: Editor, ...lines: string[]) {
  return editor.lua('vim.api.nvim_buf_set_lines(0, 0, -1, false, ...)', lines);
}

/** Calls `setup()` with Lua source for the `lint` options, since functions cannot be sent. */
export function setUpLint(editor: Editor, fields: string) {
  return editor.lua(`require('cmake-pilot').setup({ lint = { ${fields} } })`);
}

/** Prints `file:line:1: warning: text` for each line with "bad". While there is a file `hold`, it waits first. */
export const FINDER = `#!/bin/sh
echo $$ >> pids
while [ -e hold ]; do sleep 0.05; done
grep -Hn bad "$1" | sed 's/:\\([0-9]*\\):/:\\1:1: warning: /'
`;

export const finder = { exe: './finder', filetypes: ['text'], errorformat: '%f:%l:%c: %t%*[a-z]: %m' };
