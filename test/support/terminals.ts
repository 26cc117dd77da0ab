import { expect } from 'vitest';
import { startEditor } from './editor';
import type { LaunchOptions } from './neovim';
import { makeProject } from './project';

export const TERMINAL = 'cmake-pilot-term';

/** An editor whose shell is `sh` with a known prompt, and which cannot start Node unless `options.node` is given. */
export async function startWithTerminals(files = {}, { options = {}, ...launch }: Partial<LaunchOptions> = {}) {
  const project = makeProject({ 'notes.txt': 'one\ntwo\nthree\n', ...files });
  const editor = await startEditor(project, {
    ...launch,
    env: { SHELL: '/bin/sh', PS1: 'ready> ', ENV: undefined, FZF_DEFAULT_OPTS: undefined, ...launch.env },
    options: { node: 'no-such-node', ...options },
  });
  const all = () =>
    editor.lua(`return vim.tbl_map(function(terminal)
      local text = table.concat(vim.api.nvim_buf_get_lines(terminal.buffer, 0, -1, false), '\\n')
      return { name = terminal.name, number = terminal.number, pid = terminal.pid, cwd = terminal.cwd,
        code = terminal.code, open = terminal:is_open(), text = text }
    end, require('cmake-pilot.terminal').list())`);
  const named = async (name: string) => (await all()).find((terminal) => terminal.name === name);
  return {
    project,
    editor,
    all,
    named,
    names: async () => (await all()).map(({ name }) => name),
    shown: async () => (await all()).filter(({ open }) => open).map(({ name }) => name),
    prints: (name: string, text: string | RegExp) => expect.poll(async () => (await named(name))?.text).toMatch(text),
    isInMode: (mode: string) => expect.poll(() => editor.lua('return vim.fn.mode()')).toBe(mode),
  };
}
