-- Each scope has one quickfix list, held by id. The user's own lists are never written to.
local buffers = require('cmake-pilot.buffers')
local windows = require('cmake-pilot.ui.windows')

local M = {}

---@type table<string, integer>
local ids = {}

--- The list's place in the stack; 0 when it has none, or has been pushed out.
---@param scope string
---@return integer
local function position_of(scope)
  return ids[scope] and vim.fn.getqflist({ id = ids[scope], nr = 0 }).nr or 0
end

---@param scope string
---@return boolean
local function is_current(scope)
  return ids[scope] == vim.fn.getqflist({ id = 0 }).id
end

---@return boolean
function M.is_ours_current()
  return vim.iter(vim.tbl_keys(ids)):any(is_current)
end

---@param scope string
local function make_current(scope)
  local position = position_of(scope)
  if position > 0 and not is_current(scope) then
    vim.cmd(('silent %dchistory'):format(position))
  end
end

---@param scope string
---@return integer
local function size_of(scope)
  return position_of(scope) > 0 and vim.fn.getqflist({ id = ids[scope], size = 0 }).size or 0
end

---@class cmake-pilot.QuickfixItem
---@field file string?
---@field line integer?
---@field column integer?
---@field type string
---@field text string
---@field valid boolean

---@param item cmake-pilot.QuickfixItem
---@return table
local function to_entry(item)
  return {
    bufnr = item.file and buffers.for_file(item.file),
    lnum = item.line or (item.file and 1),
    col = item.column,
    type = item.type,
    text = item.text,
    valid = item.valid and 1 or 0,
  }
end

---@param batch { scope: string, title: string, replace: boolean, items: cmake-pilot.QuickfixItem[] }
function M.add(batch)
  local scope = batch.scope
  if position_of(scope) == 0 then
    if #batch.items == 0 then
      return
    end
    -- After the last list, since a new one would otherwise drop those above the current.
    vim.fn.setqflist({}, ' ', { nr = '$', title = batch.title })
    ids[scope] = vim.fn.getqflist({ nr = '$', id = 0 }).id
  end
  local was_empty = batch.replace or size_of(scope) == 0
  local items = vim.tbl_map(to_entry, batch.items)
  vim.fn.setqflist({}, was_empty and 'r' or 'a', { id = ids[scope], title = batch.title, items = items })
  if was_empty and #items > 0 then
    pcall(make_current, scope)
  end
end

--- `:copen` enters the window and ends Visual mode. From a hidden float, neither reaches the user.
---@param height integer
local function open_window(height)
  local scratch = vim.api.nvim_create_buf(false, true)
  local config = { relative = 'editor', row = 0, col = 0, width = 1, height = 1, hide = true, noautocmd = true }
  local stand = vim.api.nvim_open_win(scratch, false, config)
  windows.without_events('WinEnter,WinLeave,BufEnter,BufLeave', function()
    local previous = vim.fn.win_getid(vim.fn.winnr('#'))
    vim.api.nvim_win_call(stand, function()
      pcall(vim.cmd, ('botright copen %d'):format(height))
      if previous ~= 0 then
        -- Leaves the user's own window as the one for CTRL-W p.
        vim.api.nvim_set_current_win(previous)
        vim.api.nvim_set_current_win(stand)
      end
    end)
    vim.api.nvim_buf_delete(scratch, { force = true })
  end)
end

---@param params { scope: string }
function M.open(params)
  windows.when_allowed(function()
    make_current(params.scope)
    if vim.fn.getqflist({ winid = 0 }).winid == 0 and is_current(params.scope) then
      local most = math.min(require('cmake-pilot.options').get().quickfix.height, math.ceil(vim.o.lines / 4))
      open_window(math.min(most, math.max(3, size_of(params.scope))))
    end
  end)
end

---@param params { scope: string }
function M.close_if_empty(params)
  windows.when_allowed(function()
    local window = vim.fn.getqflist({ winid = 0 }).winid
    if window ~= 0 and is_current(params.scope) and size_of(params.scope) == 0 then
      windows.close(window)
    end
  end)
end

return M
