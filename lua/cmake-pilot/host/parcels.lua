-- Gathers the long lists that the host sends ahead of a call, a piece at a time.
local M = {}

---@alias cmake-pilot.Piece { parcel: integer, path: string[], items: any[] }

--- By host, so that the half-sent parcels of a dead one are dropped.
---@type table<table, table<integer, cmake-pilot.Piece[]>>
local by_host = setmetatable({}, { __mode = 'k' })

---@return table<integer, cmake-pilot.Piece[]>
local function parcels()
  local host = require('cmake-pilot.host').generation() or M
  by_host[host] = by_host[host] or {}
  return by_host[host]
end

--- Called by the host.
---@param piece cmake-pilot.Piece
function M.add(piece)
  local all = parcels()
  all[piece.parcel] = all[piece.parcel] or {}
  table.insert(all[piece.parcel], piece)
end

--- Puts the lists back in their places.
---@param params { sent_ahead: integer? }
function M.unpack_into(params)
  local all = parcels()
  for _, piece in ipairs(all[params.sent_ahead] or {}) do
    local place = params
    for _, key in ipairs(piece.path) do
      place[key] = place[key] or {}
      place = place[key]
    end
    vim.list_extend(place, piece.items)
  end
  all[params.sent_ahead], params.sent_ahead = nil, nil
end

return M
