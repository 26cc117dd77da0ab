-- The names of the plugin's buffers. A restored session brings back the names without what they showed.
local windows = require('cmake-pilot.ui.windows')

local M = {}

--- A session names a new buffer like each of ours that is no terminal, and stops with an error if the name is taken.
local function free_names()
  for _, buffer in ipairs(vim.g.SessionLoad and vim.api.nvim_list_bufs() or {}) do
    local is_spare = vim.b[buffer].cmake_pilot_made and #vim.fn.win_findbuf(buffer) == 0
    if is_spare and vim.bo[buffer].buftype ~= 'terminal' and not vim.bo[buffer].modified then
      vim.api.nvim_buf_delete(buffer, { force = true })
    end
  end
end

local group = vim.api.nvim_create_augroup('cmake-pilot.buffer-names', {})
vim.api.nvim_create_autocmd('BufFilePre', { group = group, nested = true, callback = free_names })

--- Throws when another buffer has the name.
---@param buffer integer
---@param name string starts with `cmake-pilot://`
function M.give(buffer, name)
  vim.b[buffer].cmake_pilot_made = true
  vim.api.nvim_buf_set_name(buffer, name)
end

--- With 'localoptions', a session sets a terminal's 'buftype', which is an error in any other buffer.
---@param event { buf: integer }
local function become_terminal(event)
  if windows.can_open_terminal(0) then
    windows.without_events('all', function()
      vim.api.nvim_open_term(event.buf, {})
    end)
  end
end

--- Wipes a buffer that has only the name of one of ours, which also closes its windows.
---@param buffer integer
function M.wipe_if_restored(buffer)
  if not vim.g.SessionLoad or vim.b[buffer].cmake_pilot_made then
    return
  end
  -- Each name would be shown, up to a hit-enter prompt. The session puts the option back.
  vim.opt.shortmess:append('F')
  vim.api.nvim_create_autocmd('BufReadCmd', { buffer = buffer, once = true, callback = become_terminal })
  -- The session goes on to size the window.
  vim.schedule(function()
    if vim.api.nvim_buf_is_valid(buffer) and not vim.b[buffer].cmake_pilot_made then
      pcall(vim.api.nvim_buf_delete, buffer, { force = true })
    end
  end)
end

return M
