-- Ends process trees when there is no host to do it.
local M = {}

local GRACE_MS = 1500

---@param pid integer
---@param found integer[]
---@return integer[]
local function with_descendants(pid, found)
  table.insert(found, pid)
  local listed, children = pcall(vim.api.nvim_get_proc_children, pid)
  for _, child in ipairs(listed and children or {}) do
    with_descendants(child, found)
  end
  return found
end

--- Finds also those whose parent has ended, such as a shell's disowned jobs. Only Linux tells without a process.
---@param leader integer
---@return integer[]
local function session_of(leader)
  local members = {}
  for name in vim.fs.dir('/proc') do
    local file = name:match('^%d+$') and io.open(('/proc/%s/stat'):format(name))
    if file then
      local session = (file:read('*a') or ''):match('.*%) %S+ %d+ %d+ (%d+)')
      file:close()
      members[#members + 1] = tonumber(session) == leader and tonumber(name) or nil
    end
  end
  return members
end

--- Signals a process group's leader, its descendants and their groups: politely, then by force.
---@param leader integer
function M.kill_tree(leader)
  local pids = with_descendants(leader, session_of(leader))
  ---@param signal string
  local function signal_all(signal)
    for _, pid in ipairs(pids) do
      if not vim.uv.kill(-pid, signal) then
        vim.uv.kill(pid, signal)
      end
    end
  end
  signal_all('sigterm')
  vim.defer_fn(function()
    signal_all('sigkill')
  end, GRACE_MS)
end

return M
