-- clangd's arguments, from the record that the host keeps of each project.
local M = {}

local RECORD_VERSION = 1
local FLAGS = { directory = '--compile-commands-dir', queryDriver = '--query-driver' }

---@alias cmake-pilot.ClangdValues { directory: string?, queryDriver: string? }

--- The arguments that came from here. Any other is the user's own, and stays.
---@type table<string, true>
local given = {}
--- What `get` last gave for each project.
---@type table<string, string[]>
local last_given = {}
local was_asked = false

---@param values cmake-pilot.ClangdValues
---@return string[]
local function spell(values)
  local arguments = {}
  for _, key in ipairs({ 'directory', 'queryDriver' }) do
    if type(values[key]) == 'string' then
      table.insert(arguments, FLAGS[key] .. '=' .. values[key])
      given[arguments[#arguments]] = true
    end
  end
  return arguments
end

---@param root string
---@return cmake-pilot.ClangdValues?
local function read_record(root)
  local file = io.open(('%s/cmake-pilot/clangd/%s.json'):format(vim.fn.stdpath('state'), vim.fn.sha256(root)))
  if not file then
    return nil
  end
  local ok, record = pcall(vim.json.decode, file:read('*a'))
  file:close()
  return ok and type(record) == 'table' and record.version == RECORD_VERSION and record or {}
end

---@param path string? a project's root, or anything inside it
---@return string[]
function M.get(path)
  was_asked = true
  path = path or require('cmake-pilot.buffers').file_of(0) or vim.fn.getcwd()
  local full = vim.fn.fnamemodify(path, ':p')
  -- The host's spelling: the real one, with forward slashes.
  local real = vim.fs.normalize(vim.uv.fs_realpath(full) or vim.fn.resolve(full), { expand_env = false })
  for root in vim.fs.parents(real:gsub('/$', '') .. '/.') do
    local record = read_record(root)
    if record then
      local exists = type(record.directory) == 'string' and vim.uv.fs_stat(record.directory)
      last_given[root] = spell({ directory = exists and record.directory or nil, queryDriver = record.queryDriver })
      return vim.deepcopy(last_given[root])
    end
  end
  return {}
end

--- A client's command with the values of now. Only a user of `get` is given the directory.
---@param command string[]|function
---@param root string
---@param values cmake-pilot.ClangdValues
---@return string[]|function command
---@return boolean is_stale it differs from what the client was started with
---@return 'root'|'directory' reads where it takes its compile commands from
function M.renew(command, root, values)
  if type(command) == 'function' then
    -- It asks again when it is called.
    return command,
      was_asked and not vim.deep_equal(last_given[root], spell(values)),
      was_asked and 'directory' or 'root'
  end
  local renewed = vim.tbl_filter(function(argument)
    return not given[argument]
  end, command)
  local wanted = { directory = was_asked and values.directory or nil, queryDriver = values.queryDriver }
  local reads = was_asked and 'directory' or 'root'
  for _, argument in ipairs(renewed) do
    for key, flag in pairs(FLAGS) do
      if vim.startswith((argument:gsub('^%-+', '--')), flag) then
        wanted[key], reads = nil, key == 'directory' and 'directory' or reads
      end
    end
  end
  vim.list_extend(renewed, spell(wanted))
  return renewed, not vim.deep_equal(vim.fn.sort(renewed), vim.fn.sort(command)), reads
end

--- Notes that the project's clients are up to date, also one whose command does not ask for this project.
---@param root string
---@param values cmake-pilot.ClangdValues
function M.settle(root, values)
  last_given[root] = spell(values)
end

return M
