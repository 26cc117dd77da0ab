-- The terminal layer: every program that a user can type into runs here. It needs no host.
local options = require('cmake-pilot.options')
local terminal_window = require('cmake-pilot.terminal.window')

local M = {}

---@class cmake-pilot.TerminalSpec
---@field key string a new terminal takes the place, and the window, of the one with the same key
---@field title string
---@field argv string[]
---@field cwd string
---@field env table<string, string> added to the editor's environment
---@field root string? the project that commands given in the terminal act on
---@field on_stdout fun(channel: integer, data: string[])? as for `jobstart()`
---@field on_exit fun(code: integer)?

---@class cmake-pilot.Terminal
---@field title string
---@field buffer integer
---@field pid integer?
---@field code integer? set once the program has ended

---@type table<string, cmake-pilot.Terminal>
local by_key = {}

---@param key string
---@return cmake-pilot.Terminal?
function M.get(key)
  local terminal = by_key[key]
  return terminal and vim.api.nvim_buf_is_loaded(terminal.buffer) and terminal or nil
end

---@param terminal cmake-pilot.Terminal
local function kill(terminal)
  if terminal.pid and not terminal.code then
    require('cmake-pilot.process').kill_tree(terminal.pid)
  end
end

---@param terminal cmake-pilot.Terminal
---@param code integer
local function on_exit(terminal, code)
  terminal.code = code
  if vim.api.nvim_get_current_buf() == terminal.buffer then
    -- In Terminal mode the next key would wipe the buffer, and with it the program's last words.
    vim.cmd.stopinsert()
  end
  terminal_window.show_title(terminal)
end

---@param terminal cmake-pilot.Terminal
---@param spec cmake-pilot.TerminalSpec
local function spawn(terminal, spec)
  local job_options = {
    cwd = spec.cwd,
    env = next(spec.env) and spec.env or nil,
    on_stdout = spec.on_stdout,
    on_exit = function(_, code)
      on_exit(terminal, code)
      if spec.on_exit then
        spec.on_exit(code)
      end
    end,
  }
  local channel
  if vim.fn.has('nvim-0.11') == 1 then
    channel = vim.fn.jobstart(spec.argv, vim.tbl_extend('error', job_options, { term = true }))
  else
    channel = vim.fn.termopen(spec.argv, job_options)
  end
  if channel <= 0 then
    error(('Cannot start %s: it is not executable.'):format(spec.argv[1]), 0)
  end
  terminal.pid = vim.fn.jobpid(channel)
end

--- Replaces the term:// name, which holds the whole command line.
---@param terminal cmake-pilot.Terminal
local function shorten_name(terminal)
  local long_name = vim.api.nvim_buf_get_name(terminal.buffer)
  local name = 'cmake-pilot://run/' .. terminal.title
  if vim.fn.bufexists(name) == 1 then
    name = ('%s (%d)'):format(name, terminal.buffer)
  end
  vim.api.nvim_buf_set_name(terminal.buffer, name)
  -- Renaming leaves a buffer of the old name, which would start the program again when entered.
  if vim.fn.bufexists(long_name) == 1 then
    vim.api.nvim_buf_delete(vim.fn.bufadd(long_name), { force = true })
  end
end

--- Enters a terminal's window, and Terminal mode if its program is running.
---@param terminal cmake-pilot.Terminal
function M.show(terminal)
  terminal_window.enter(terminal)
  -- A window follows the output while its cursor is on the last line.
  vim.api.nvim_win_set_cursor(0, { vim.api.nvim_buf_line_count(0), 0 })
  if not terminal.code and options.get().terminal.start_in_insert then
    vim.cmd.startinsert()
  else
    vim.cmd.stopinsert()
  end
end

--- Starts a program in a float. Throws when it cannot be started.
---@param spec cmake-pilot.TerminalSpec
---@return cmake-pilot.Terminal
function M.start(spec)
  local old = M.get(spec.key)
  local buffer = vim.api.nvim_create_buf(false, true)
  local terminal = { title = spec.title, buffer = buffer }
  vim.b[buffer].cmake_pilot_root = spec.root
  terminal_window.enter(terminal, old and old.buffer)
  if old then
    vim.api.nvim_buf_delete(old.buffer, { force = true })
  end
  local started, failure = pcall(spawn, terminal, spec)
  if not started then
    vim.api.nvim_buf_delete(buffer, { force = true })
    error(failure, 0)
  end

  by_key[spec.key] = terminal
  shorten_name(terminal)
  require('cmake-pilot.ui.keys').map(buffer, 'terminal', function()
    terminal_window.hide(terminal)
  end)
  -- Closing the pty only sends SIGHUP, and only to the foreground.
  vim.api.nvim_create_autocmd('BufUnload', {
    buffer = buffer,
    callback = function()
      kill(terminal)
    end,
  })
  vim.bo[buffer].buflisted = false
  vim.bo[buffer].filetype = 'cmake-pilot-term'
  M.show(terminal)
  return terminal
end

return M
