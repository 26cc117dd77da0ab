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
