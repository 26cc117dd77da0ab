-- The keys of the sidebar. The host decides what nearly all of them do.
local cursor = require('cmake-pilot.tree.cursor')
local host = require('cmake-pilot.host')

local M = {}

---@param sidebar cmake-pilot.Sidebar
---@return boolean
local function is_mouse_on_arrow(sidebar)
  local mouse = vim.fn.getmousepos()
  local is_on_cursor_row = mouse.winid == vim.api.nvim_get_current_win() and mouse.line == vim.fn.line('.')
  local row = is_on_cursor_row and sidebar.rows[mouse.line]
  if not row or row.spans[3] ~= 'CMakePilotTreeArrow' or mouse.winrow > vim.fn.winline() then
    return false
  end
  return mouse.column <= row.spans[2]
end

--- Starts a host if there is none, which then takes the sidebar over.
---@param sidebar cmake-pilot.Sidebar
---@param kind string
---@param action string?
local function send(sidebar, kind, action)
  local window = vim.fn.bufwinid(sidebar.buffer)
  window = vim.api.nvim_get_current_buf() == sidebar.buffer and 0 or window
  host.request(kind, {
    action = action,
    view = sidebar.subject.view,
    id = window ~= -1 and cursor.row_id(sidebar, window) or nil,
    context = require('cmake-pilot.context').capture(sidebar.buffer),
  }, host.show_error)
end

--- Asks for all rows again, if there is a sidebar.
function M.redraw()
  local sidebar = require('cmake-pilot.tree.buffer').get()
  if sidebar then
    send(sidebar, 'tree.redraw')
  end
end

--- Called by the host.
---@param command { name: string, params: table }
function M.invoke(command)
  require('cmake-pilot.commands').invoke(command.name, command.params)
end

---@param sidebar cmake-pilot.Sidebar
function M.attach(sidebar)
  require('cmake-pilot.ui.keys').map(sidebar.buffer, 'tree', function(action)
    if action == 'close' then
      require('cmake-pilot.ui.windows').close(vim.api.nvim_get_current_win())
    elseif action ~= 'click' or is_mouse_on_arrow(sidebar) then
      send(sidebar, 'tree.key', action)
    end
  end, function(action)
    return action == 'close' or action == 'help' or vim.list_contains(sidebar.subject.actions, action)
  end)
end

return M
