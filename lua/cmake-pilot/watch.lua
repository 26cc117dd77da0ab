-- Tells the host of each write while a project is watched.
local buffers = require('cmake-pilot.buffers')

local M = {}

---@param params { on: boolean }
function M.follow(params)
  local group = vim.api.nvim_create_augroup('cmake-pilot.watch', {})
  if not params.on then
    return
  end
  vim.api.nvim_create_autocmd('BufWritePost', {
    group = group,
    callback = function(event)
      if not buffers.saving and buffers.file_of(event.buf) then
        require('cmake-pilot.host').notify('watch.saved', require('cmake-pilot.context').capture(event.buf))
      end
    end,
  })
end

return M
