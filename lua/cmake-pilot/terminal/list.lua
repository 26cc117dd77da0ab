-- The one list of terminals, in the order of their numbers.
local M = {}

---@type cmake-pilot.Terminal[]
local terminals = {}
local clock = 0

--- Those that wait for the host before they can start. A second command must not make them again.
---@type table<cmake-pilot.Terminal, fun(err: string?)[]> each with who waits for it
M.starting = {}

---@param is_wanted (fun(terminal: cmake-pilot.Terminal): any)?
---@return cmake-pilot.Terminal[]
function M.all(is_wanted)
  return is_wanted and vim.tbl_filter(is_wanted, terminals) or vim.list_slice(terminals)
end

---@param field 'number'|'name'|'key'|'buffer'
---@param value string|integer|nil
---@return cmake-pilot.Terminal?
function M.with(field, value)
  return value and M.latest(function(terminal)
    return terminal[field] == value
  end)
end

--- The one that was used last.
---@param is_wanted fun(terminal: cmake-pilot.Terminal): any
---@return cmake-pilot.Terminal?
function M.latest(is_wanted)
  local found
  for _, terminal in ipairs(M.all(is_wanted)) do
    found = found and found.used > terminal.used and found or terminal
  end
  return found
end

---@param terminal cmake-pilot.Terminal
function M.touch(terminal)
  clock = clock + 1
  terminal.used = clock
end

--- The terminal keeps its number if that is free, and else gets the lowest free one.
---@param terminal cmake-pilot.Terminal
function M.add(terminal)
  local number = terminal.number
  if not number or M.with('number', number) then
    number = 1
    while M.with('number', number) do
      number = number + 1
    end
  end
  terminal.number = number
  M.touch(terminal)
  table.insert(terminals, terminal)
  table.sort(terminals, function(a, b)
    return a.number < b.number
  end)
end

---@param terminal cmake-pilot.Terminal
function M.remove(terminal)
  terminals = M.all(function(other)
    return other ~= terminal
  end)
end

return M
