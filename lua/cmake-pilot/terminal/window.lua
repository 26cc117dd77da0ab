-- The floats that show terminals.
local options = require('cmake-pilot.options')
local windows = require('cmake-pilot.ui.windows')

local M = {}

---@return vim.api.keyset.win_config
local function layout()
  local settings = options.get().terminal
  return vim.tbl_extend('error', windows.centred(settings.width, settings.height), { border = settings.border })
end

---@param terminal cmake-pilot.Terminal
function M.show_title(terminal)
  local title = { { ' ' .. terminal.title .. ' ', 'CMakePilotTitle' } }
  if terminal.code then
    local highlight = terminal.code == 0 and 'CMakePilotSuccess' or 'CMakePilotError'
    table.insert(title, { ('exited with code %d '):format(terminal.code), highlight })
  end
  for _, window in ipairs(vim.fn.win_findbuf(terminal.buffer)) do
    if windows.is_float(window) and options.get().terminal.border ~= 'none' then
      vim.api.nvim_win_set_config(window, { title = title })
    end
  end
end

--- Shows a terminal and enters it.
---@param terminal cmake-pilot.Terminal
---@param replaced integer? a buffer whose window it takes over
function M.enter(terminal, replaced)
  local window = windows.find(function(buffer)
    return buffer == terminal.buffer or buffer == replaced
  end)
  if window then
    vim.api.nvim_win_set_buf(window, terminal.buffer)
    vim.api.nvim_set_current_win(window)
  else
    window = vim.api.nvim_open_win(terminal.buffer, true, layout())
  end
  windows.make_plain(
    window,
    { winbar = '', cursorline = false, winhighlight = 'NormalFloat:Normal,FloatBorder:Normal' }
  )
  M.show_title(terminal)
end

---@param terminal cmake-pilot.Terminal
function M.hide(terminal)
  vim.tbl_map(windows.close, vim.fn.win_findbuf(terminal.buffer))
end

vim.api.nvim_create_autocmd('VimResized', {
  group = vim.api.nvim_create_augroup('cmake-pilot.terminal.window', {}),
  callback = function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.bo[vim.api.nvim_win_get_buf(window)].filetype == 'cmake-pilot-term' and windows.is_float(window) then
        vim.api.nvim_win_set_config(window, layout())
      end
    end
  end,
})

return M
