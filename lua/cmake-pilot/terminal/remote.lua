-- The terminal layer as the host calls it.
local host = require('cmake-pilot.host')
local terminals = require('cmake-pilot.terminal')

local M = {}

--- Answers with the process id, and tells the host later how the program ended.
---@param spec cmake-pilot.TerminalSpec|{ token: integer, tapped: boolean }
---@param reply cmake-pilot.Reply
function M.start(spec, reply)
  local starter = host.generation()
  local tap = require('cmake-pilot.terminal.tap').new(function(text)
    if host.generation() == starter then
      host.notify('terminal.output', { token = spec.token, text = text })
    end
  end)
  spec.on_stdout = spec.tapped and tap.on_stdout or nil
  function spec.on_exit(code)
    tap.close()
    if host.generation() == starter then
      host.notify('terminal.exited', { token = spec.token, code = code })
    end
  end
  reply(terminals.start(spec).pid)
end

---@param params { key: string }
---@param reply cmake-pilot.Reply
function M.show(params, reply)
  local terminal = terminals.get(params.key)
  if terminal then
    terminals.show(terminal)
  end
  reply(terminal ~= nil)
end

return M
