import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { type Decoded, type LaunchOptions, Neovim } from './neovim';
import { type Folder, generator, scratch } from './project';

/** A Neovim as a test's user sees it. */
export class Editor extends Neovim {
  home = '';

  /** Neovim does not wait for its host, which may write into the test's folders until it has ended its processes. */
  override async quit() {
    await super.quit();
    const hosts = new Set<number>(this.records.StatusChanged?.flatMap(({ host_pid }) => host_pid ?? []));
    await vi.waitFor(() => expect([...hosts].filter(isAlive)).toEqual([]), { timeout: 30_000, interval: 10 });
  }

  /** Gives a command line that must succeed, and returns its message. */
  async succeed(line: string): Promise<string> {
    const done = await this.command(line);
    expect(done, `:${line}: ${done.message}`).toMatchObject({ status: 'success' });
    return done.message;
  }

  /** Gives a command line that must fail, and returns its message. */
  async fail(line: string): Promise<string> {
    const done = await this.command(line);
    expect(done, `:${line}`).toMatchObject({ status: 'failure' });
    return done.message;
  }

  /** Waits for the next `vim.ui.select`, picks the first label that matches or dismisses it, and returns the prompt. */
  async choose(wanted?: RegExp): Promise<{ prompt: string; labels: string[] }> {
    const prompt = await this.next('prompt');
    const index = wanted ? prompt.labels.findIndex((label) => wanted.test(label)) : -1;
    if (wanted && index < 0) throw new Error(`No label matches ${wanted}: ${prompt.labels.join(' | ')}`);
    await this.lua('answer_prompt(...)', index + 1);
    return prompt;
  }

  /** Calls a Lua function of the plugin that takes a callback, and returns what the callback got. */
  async query(name: string, ...args: unknown[]): Promise<{ err?: string; value?: Decoded }> {
    const code = `local channel, name, args = ...
      table.insert(args, function(err, value)
        vim.rpcnotify(channel, 'record', 'answer', { err = err, value = value })
      end)
      require('cmake-pilot')[name](unpack(args))`;
    await this.lua(code, await this.client.channelId, name, args);
    return this.next('answer');
  }

  edit(file: string) {
    return this.lua('vim.cmd.edit({ args = { ... }, magic = { file = false, bar = false } })', file);
  }

  status() {
    return this.lua("return require('cmake-pilot').status()");
  }

  complete(line: string): Promise<string[]> {
    // On a busy machine the host may miss the short time that a user is made to wait.
    const code = `require('cmake-pilot.commands').completion_wait_ms = 60000
      return vim.fn.getcompletion(..., 'cmdline')`;
    return this.lua(code, line);
  }

  get messages(): string[] {
    return (this.records.message ?? []).map(({ text }) => text);
  }

  cursor(): Promise<{ file: string; line: number; column: number }> {
    return this.lua(
      "return { file = vim.api.nvim_buf_get_name(0), line = vim.fn.line('.'), column = vim.fn.col('.') }",
    );
  }

  quickfix(): Promise<{ file?: string; line: number; column: number; type: string; text: string; valid: boolean }[]> {
    return this.lua(`return vim.tbl_map(function(item)
      local file = item.bufnr > 0 and vim.api.nvim_buf_get_name(item.bufnr) or nil
      return { file = file, line = item.lnum, column = item.col, type = item.type, text = item.text, valid = item.valid == 1 }
    end, vim.fn.getqflist())`);
  }

  diagnostics(): Promise<{ file: string; line: number; severity: string; message: string }[]> {
    return this.lua(`return vim.tbl_map(function(item)
      local file, severity = vim.api.nvim_buf_get_name(item.bufnr), vim.diagnostic.severity[item.severity]
      return { file = file, line = item.lnum + 1, severity = severity, message = item.message }
    end, vim.diagnostic.get())`);
  }

  /** The window of this tab page whose buffer has the filetype, or null. */
  window(
    filetype: string,
  ): Promise<{ id: number; buffer: number; float: boolean; current: boolean; text: string } | null> {
    return this.lua(
      `for _, id in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
        local buffer = vim.api.nvim_win_get_buf(id)
        if vim.bo[buffer].filetype == ... then
          return {
            id = id,
            buffer = buffer,
            float = vim.api.nvim_win_get_config(id).relative ~= '',
            current = id == vim.api.nvim_get_current_win(),
            text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\\n'),
          }
        end
      end`,
      filetype,
    );
  }

  /** Waits until the screen shows the text. */
  async sees(text: string | RegExp) {
    await expect.poll(() => this.screen.lines.join('\n')).toMatch(text);
  }

  get hostLog() {
    const file = path.join(this.home, 'STATE/nvim/cmake-pilot/host.log');
    return existsSync(file) ? readFileSync(file, 'utf8') : '';
  }
}

/** Starts a Neovim in a folder, for the length of the test. An internal error in the host's log fails the test. */
export async function startEditor(folder: Folder, launch: Partial<LaunchOptions> & { allowHostErrors?: boolean } = {}) {
  const home = launch.home ?? scratch();
  const editor = new Editor({ cwd: folder.root, ...launch, home, env: { CMAKE_GENERATOR: generator, ...launch.env } });
  editor.home = home;
  onTestFinished(async () => {
    await editor.quit();
    if (!launch.allowHostErrors) expect(editor.hostLog).toBe('');
  });
  return editor.start();
}

export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    // A process that nobody has reaped yet still answers.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}
