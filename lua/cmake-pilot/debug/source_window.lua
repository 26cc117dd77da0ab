-- Debuggers show the source in the window that they were started from, which must not be a sidebar or a float.
local windows = require('cmake-pilot.ui.windows')

local M = {}

---@param window integer
---@return boolean
local function is_for_files(window)
  return not windows.is_float(window) and vim.bo[vim.api.nvim_win_get_buf(window)].buftype == ''
end

--- Enters a window that is meant for files, and gives it.
---@return integer
function M.enter()
  local candidates = { vim.api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr('#')) }
  local window = vim.iter(vim.list_extend(candidates, vim.api.nvim_tabpage_list_wins(0))):find(is_for_files)
  if window then
    vim.api.nvim_set_current_win(window)
  else
    vim.cmd('topleft new')
  end
  return vim.api.nvim_get_current_win()
end

return M
