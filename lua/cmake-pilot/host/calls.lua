-- The one entry by which the host calls Lua.
local M = {}

---@alias cmake-pilot.Reply fun(value: any, err: string?)

--- With a `token`, the function answers through a `cmake-pilot.Reply`. It runs once windows may be opened, and outside
--- the host's request, so it may also wait for the user.
---@param name string `module.function`, below `cmake-pilot`
---@param params table
---@param token integer?
---@return any
function M.call(name, params, token)
  local module, function_name = name:match('^(.*)%.([^.]*)$')
  local callee = require('cmake-pilot.' .. module)[function_name]
  if params.sent_ahead then
    require('cmake-pilot.host.parcels').unpack_into(params)
  end
  if not token then
    return callee(params)
  end

  local host = require('cmake-pilot.host')
  local asker = host.generation()
  ---@type cmake-pilot.Reply
  local function reply(value, err)
    if host.generation() == asker then
      host.notify('reply', { token = token, value = value, error = err })
    end
  end
  vim.schedule(function()
    require('cmake-pilot.ui.windows').when_allowed(function()
      local ok, err = pcall(callee, params, reply)
      if not ok then
        reply(nil, tostring(err):match('E%d+: .*') or tostring(err))
      end
    end)
  end)
end

return M
