-- The sidebar's rows, one for each line. They are kept in blocks, so that an edit does not move all those below it.
local BLOCK_ROWS = 512

---@class cmake-pilot.TreeRow
---@field id string
---@field text string
---@field spans (integer|string)[] the start, the end and the group of each highlight

---@alias cmake-pilot.TreeEdit { start: integer, remove: integer, rows: cmake-pilot.TreeRow[] }

---@class cmake-pilot.TreeRows
---@field count integer
---@field private blocks cmake-pilot.TreeRow[][]
local Rows = {}
Rows.__index = Rows

---@return cmake-pilot.TreeRows
function Rows.new()
  return setmetatable({ count = 0, blocks = { {} } }, Rows)
end

--- The block that holds a line, or else the last one, and the line's place in it.
---@private
---@param line integer
---@return integer block
---@return integer place
function Rows:locate(line)
  local blocks, block = self.blocks, 1
  while block < #blocks and line > #blocks[block] do
    line, block = line - #blocks[block], block + 1
  end
  return block, line
end

---@param line integer
---@return cmake-pilot.TreeRow?
function Rows:at(line)
  local block, place = self:locate(line)
  return self.blocks[block][place]
end

---@param id string
---@return integer?
function Rows:line_of(id)
  local above = 0
  for _, block in ipairs(self.blocks) do
    for place = 1, #block do
      if block[place].id == id then
        return above + place
      end
    end
    above = above + #block
  end
end

---@param edit cmake-pilot.TreeEdit
function Rows:apply(edit)
  local blocks = self.blocks
  local first, first_gone = self:locate(edit.start + 1)
  local last, first_kept = self:locate(edit.start + edit.remove + 1)
  local rows = vim.list_extend({}, blocks[first], 1, first_gone - 1)
  vim.list_extend(vim.list_extend(rows, edit.rows), blocks[last], first_kept)

  for block = last, first, -1 do
    table.remove(blocks, block)
  end
  -- Even parts, since cutting at the limit would shed a tiny block at each insertion.
  local parts = math.max(math.ceil(#rows / BLOCK_ROWS), #blocks == 0 and 1 or 0)
  for part = 1, parts do
    local from, to = math.floor((part - 1) * #rows / parts) + 1, math.floor(part * #rows / parts)
    table.insert(blocks, first + part - 1, vim.list_extend({}, rows, from, to))
  end
  self.count = self.count - edit.remove + #edit.rows
end

return Rows
