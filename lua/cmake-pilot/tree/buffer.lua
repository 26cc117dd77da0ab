-- The sidebar's one buffer, and the rows in it.
local M = {}

---@class cmake-pilot.TreeRow
---@field id string
---@field text string
---@field spans (integer|string)[] the start, the end and the group of each highlight

---@alias cmake-pilot.TreeEdit { start: integer, remove: integer, rows: cmake-pilot.TreeRow[] }
---@alias cmake-pilot.TreeSubject { root: string, view: string, views: string[], filter: string, actions: string[] }

---@class cmake-pilot.Sidebar
---@field buffer integer
---@field rows cmake-pilot.TreeRow[] one for each line
---@field subject cmake-pilot.TreeSubject

local namespace = vim.api.nvim_create_namespace('cmake-pilot.tree')

---@type cmake-pilot.Sidebar?
local current

---@return cmake-pilot.Sidebar?
function M.get()
  return current and vim.api.nvim_buf_is_loaded(current.buffer) and current or nil
end

--- Highlights rows as they are drawn, so that those off the screen cost nothing.
---@param sidebar cmake-pilot.Sidebar
local function start_highlighting(sidebar)
  vim.api.nvim_set_decoration_provider(namespace, {
    on_win = function(_, _, buffer)
      return buffer == sidebar.buffer
    end,
    on_line = function(_, _, buffer, line)
      local spans = sidebar.rows[line + 1] and sidebar.rows[line + 1].spans or {}
      for at = 1, #spans, 3 do
        local mark = { end_col = spans[at + 1], hl_group = spans[at + 2], ephemeral = true, strict = false }
        vim.api.nvim_buf_set_extmark(buffer, namespace, line, spans[at], mark)
      end
    end,
  })
end

local function stop_highlighting()
  vim.api.nvim_set_decoration_provider(namespace, {})
end

---@return cmake-pilot.Sidebar
function M.create()
  if current then
    -- :bdelete leaves an unloaded buffer, which still holds the name.
    pcall(vim.api.nvim_buf_delete, current.buffer, { force = true })
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  local sidebar = { buffer = buffer, rows = {} }
  current = sidebar
  -- A restored session may have taken the name.
  pcall(vim.api.nvim_buf_set_name, buffer, 'cmake-pilot://tree')
  vim.bo[buffer].undolevels = -1
  vim.bo[buffer].modifiable = false
  local actions = require('cmake-pilot.tree.actions')
  actions.attach(sidebar)
  for event, callback in pairs({
    BufWinEnter = function()
      start_highlighting(sidebar)
      require('cmake-pilot.tree.window').style(vim.api.nvim_get_current_win())
      require('cmake-pilot.tree.window').name_views(sidebar)
    end,
    BufWinLeave = stop_highlighting,
    -- :edit has emptied the buffer.
    BufReadCmd = function()
      sidebar.rows = {}
      actions.redraw()
    end,
  }) do
    vim.api.nvim_create_autocmd(event, { buffer = buffer, callback = callback })
  end
  return sidebar
end

---@param old cmake-pilot.TreeRow[]
---@param edits cmake-pilot.TreeEdit[]
---@return cmake-pilot.TreeRow[]
local function edited(old, edits)
  local rows, from = {}, 1
  for _, edit in ipairs(edits) do
    local kept = edit.start - #rows
    vim.list_extend(rows, old, from, from + kept - 1)
    vim.list_extend(rows, edit.rows)
    from = from + kept + edit.remove
  end
  return vim.list_extend(rows, old, from)
end

---@param sidebar cmake-pilot.Sidebar
---@param edits cmake-pilot.TreeEdit[] from the top down
function M.edit(sidebar, edits)
  if #edits == 0 then
    return
  end
  local count = #sidebar.rows
  sidebar.rows = edited(sidebar.rows, edits)
  vim.bo[sidebar.buffer].modifiable = true
  for _, edit in ipairs(edits) do
    local lines = {}
    for index, row in ipairs(edit.rows) do
      lines[index] = row.text
    end
    -- A buffer without rows still has one line.
    vim.api.nvim_buf_set_lines(sidebar.buffer, edit.start, count == 0 and -1 or edit.start + edit.remove, false, lines)
    count = count + #lines - edit.remove
  end
  vim.bo[sidebar.buffer].modifiable = false
end

return M
