-- The text that linters check.
local buffers = require('cmake-pilot.buffers')

local M = {}

local LINE_ENDINGS = { unix = '\n', dos = '\r\n', mac = '\r' }

---@param params { buffer: integer }
---@return integer?
function M.changedtick(params)
  return vim.api.nvim_buf_is_loaded(params.buffer) and vim.api.nvim_buf_get_changedtick(params.buffer) or nil
end

--- The buffer's text as `:write` would give it.
---@param params { buffer: integer }
---@return table?
function M.snapshot(params)
  local id = params.buffer
  local file = vim.api.nvim_buf_is_loaded(id) and buffers.file_of(id)
  if not file then
    return nil
  end
  local options = vim.bo[id]
  local ending = LINE_ENDINGS[options.fileformat]
  local has_last_ending = options.endofline or (options.fixendofline and not options.binary)
  return {
    id = id,
    file = file,
    filetype = options.filetype,
    changedtick = M.changedtick(params),
    unsaved = options.modified or not vim.uv.fs_stat(file),
    text = table.concat(vim.api.nvim_buf_get_lines(id, 0, -1, false), ending) .. (has_last_ending and ending or ''),
  }
end

return M
