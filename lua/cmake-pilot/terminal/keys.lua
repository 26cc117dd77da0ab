-- The keys of a terminal's buffer.
local M = {}

local INSERT_KEYS = {
  leave = '<C-\\><C-n>',
  left = '<Cmd>wincmd h<CR>',
  down = '<Cmd>wincmd j<CR>',
  up = '<Cmd>wincmd k<CR>',
  right = '<Cmd>wincmd l<CR>',
}

---@param terminal cmake-pilot.Terminal
function M.map(terminal)
  local function hide()
    terminal:hide()
  end
  require('cmake-pilot.ui.keys').map(terminal.buffer, 'terminal', function(action)
    if action == 'hide' then
      return hide()
    end
    require('cmake-pilot.terminal.files').open_under_cursor(terminal)
  end)
  for action, key in pairs(require('cmake-pilot.options').get().terminal.insert_keys) do
    vim.keymap.set('t', key, INSERT_KEYS[action] or hide, { buffer = terminal.buffer, desc = 'Terminal: ' .. action })
  end
end

return M
