local buffers = require('cmake-pilot.buffers')

local M = {}

--- Users' handlers run for every file, so the cost of one cannot be known beforehand.
local SLICE_NS = 4e6

local SEVERITIES = { error = 'ERROR', warning = 'WARN', info = 'INFO' }

---@class cmake-pilot.Diagnostic
---@field line integer?
---@field column integer?
---@field end_line integer?
---@field end_column integer?
---@field severity 'error'|'warning'|'info'
---@field message string
---@field source string
---@field code string?

---@param item cmake-pilot.Diagnostic
---@return vim.Diagnostic
local function to_diagnostic(item)
  return {
    lnum = math.max(0, (item.line or 1) - 1),
    col = math.max(0, (item.column or 1) - 1),
    end_lnum = item.end_line and math.max(0, item.end_line - 1),
    end_col = item.end_column and math.max(0, item.end_column - 1),
    severity = vim.diagnostic.severity[SEVERITIES[item.severity]],
    message = item.message,
    source = item.source,
    code = item.code,
  }
end

---@param batch { namespace: string, files: { file: string, items: cmake-pilot.Diagnostic[] }[] }
---@return integer count the files that fitted into one slice of time
function M.publish(batch)
  local namespace = vim.api.nvim_create_namespace(batch.namespace)
  local deadline = vim.uv.hrtime() + SLICE_NS
  for index, entry in ipairs(batch.files) do
    vim.diagnostic.set(namespace, buffers.for_file(entry.file), vim.tbl_map(to_diagnostic, entry.items))
    if vim.uv.hrtime() > deadline then
      return index
    end
  end
  return #batch.files
end

---@param params { namespace: string }
function M.withdraw(params)
  local namespace = vim.api.nvim_get_namespaces()[params.namespace]
  if namespace then
    vim.diagnostic.reset(namespace)
  end
end

return M
