local buffers = require('cmake-pilot.buffers')

local M = {}

--- Users' handlers run for every file, so the cost of one cannot be known beforehand.
local SLICE_NS = 4e6

--- The stock statusline of Neovim 0.12 counts all diagnostics whenever it is drawn. Past this many in the unloaded
--- buffers of a namespace, a buffer gets its own when it is read.
local MAX_UNLOADED = 10000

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

--- For an unloaded buffer, Neovim 0.12 leaves autocommands that show the diagnostics once it is read, and never removes
--- those of an earlier call. They would pile up, and show what is long mended. Listing autocommands is slow, but their
--- ids rise, so only the range in which they lie is noted, by namespace and buffer.
---@type table<integer, table<integer, { after: integer, before: integer, count: integer }>>
local deferred = {}

--- The sum of those counts, by namespace.
---@type table<integer, integer>
local unloaded = {}

--- Whether this Neovim does so. An older one would not show the diagnostics at all.
---@type boolean?
local defers_itself

---@return integer
local function next_autocommand_id()
  local id = vim.api.nvim_create_autocmd('VimSuspend', { command = '' })
  vim.api.nvim_del_autocmd(id)
  return id
end

---@param buffer integer
---@param range { after: integer, before: integer }
---@return vim.api.keyset.get_autocmds.ret[]
local function waiting_in(buffer, range)
  return vim.tbl_filter(function(autocommand)
    local id = autocommand.id or 0
    return id > range.after and id < range.before and autocommand.once and not autocommand.group
  end, vim.api.nvim_get_autocmds({ event = 'BufRead', buffer = buffer }))
end

---@param namespace integer
---@param buffer integer
local function drop_deferred(namespace, buffer)
  local range = deferred[namespace][buffer]
  deferred[namespace][buffer] = nil
  unloaded[namespace] = (unloaded[namespace] or 0) - (range and range.count or 0)
  for _, autocommand in ipairs(range and vim.api.nvim_buf_is_valid(buffer) and waiting_in(buffer, range) or {}) do
    vim.api.nvim_del_autocmd(autocommand.id)
  end
end

---@param buffer integer
---@param callback fun()
local function when_read(buffer, callback)
  vim.api.nvim_create_autocmd('BufRead', { buffer = buffer, once = true, callback = callback })
end

---@param namespace integer
---@param buffer integer
---@param diagnostics vim.Diagnostic[]
local function set(namespace, buffer, diagnostics)
  deferred[namespace] = deferred[namespace] or {}
  drop_deferred(namespace, buffer)
  if vim.api.nvim_buf_is_loaded(buffer) then
    return vim.diagnostic.set(namespace, buffer, diagnostics)
  elseif #diagnostics == 0 then
    return vim.diagnostic.reset(namespace, buffer)
  end
  local range = { after = next_autocommand_id(), before = math.huge, count = 0 }
  if unloaded[namespace] < MAX_UNLOADED then
    range.count = #diagnostics
    vim.diagnostic.set(namespace, buffer, diagnostics)
    if defers_itself == nil then
      defers_itself = #waiting_in(buffer, range) > 0
    end
    if not defers_itself then
      when_read(buffer, function()
        vim.diagnostic.show(namespace, buffer)
      end)
    end
  else
    vim.diagnostic.reset(namespace, buffer)
    when_read(buffer, function()
      vim.diagnostic.set(namespace, buffer, diagnostics)
    end)
  end
  unloaded[namespace] = unloaded[namespace] + range.count
  range.before = next_autocommand_id()
  deferred[namespace][buffer] = range
end

---@param batch { namespace: string, files: { file: string, items: cmake-pilot.Diagnostic[] }[] }
---@return integer count the files that fitted into one slice of time
function M.publish(batch)
  local namespace = vim.api.nvim_create_namespace(batch.namespace)
  local deadline = vim.uv.hrtime() + SLICE_NS
  for index, entry in ipairs(batch.files) do
    set(namespace, buffers.for_file(entry.file), vim.tbl_map(to_diagnostic, entry.items))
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
    for buffer in pairs(deferred[namespace] or {}) do
      drop_deferred(namespace, buffer)
    end
    vim.diagnostic.reset(namespace)
  end
end

return M
