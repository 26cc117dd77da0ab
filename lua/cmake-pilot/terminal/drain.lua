-- On Linux, Neovim before 0.12 drops what a terminal's program wrote last: it stops reading when the pty hangs up, and
-- misses what the kernel has not passed on when the program's end is reported.
local M = {}

local IS_NEEDED = vim.fn.has('linux') == 1 and vim.fn.has('nvim-0.12') == 0

--- Keeps the program's side of the pty open, so that it does not hang up.
---@param channel integer
---@return fun() release for when the program's end has been handled
function M.hold(channel)
  local device = IS_NEEDED and vim.api.nvim_get_chan_info(channel).pty or ''
  if device == '' then
    return function() end
  end
  local descriptor ---@type integer?
  local function close()
    if descriptor then
      vim.uv.fs_close(descriptor)
    end
  end
  local function reopen()
    close()
    descriptor = vim.uv.fs_open(device, vim.uv.constants.O_NOCTTY, 0)
  end
  reopen()
  -- Closing makes the next poll look at the pty, for which the kernel passes on the rest. This runs before that poll.
  local child_ended = assert(vim.uv.new_signal())
  child_ended:start('sigchld', reopen)
  return function()
    child_ended:close()
    close()
  end
end

return M
