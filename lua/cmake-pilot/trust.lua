-- Reads a project's file through `vim.secure`, and prompts only once for the same contents.
local M = {}

--- By file, what it and the trust database held when the user last refused it.
---@type table<string, string>
local refused = {}

---@param file string
---@return string
local function bytes_of(file)
  -- Opening a pipe would never end.
  local handle = vim.fn.getftype(vim.fn.resolve(file)) == 'file' and io.open(file, 'rb')
  if not handle then
    return ''
  end
  local bytes = handle:read('*a')
  handle:close()
  return bytes or ''
end

--- `vim.secure` cannot be asked without a prompt, so a new `:trust` is noticed in its database.
---@param file string
---@return string
local function verdict_on(file)
  local real_path = vim.uv.fs_realpath(file)
  for line in vim.gsplit(bytes_of(vim.fn.stdpath('state') .. '/trust'), '\n') do
    local verdict, path = line:match('^(%S+) (.-)\r?$')
    if path and path == real_path then
      return verdict
    end
  end
  return ''
end

--- Only UTF-8 survives the way to the host.
---@param bytes string
---@return string?
local function as_utf8(bytes)
  if not bytes:find('\0', 1, true) then
    return bytes
  end
  local is_big_endian = bytes:byte(1) == 0 or bytes:byte(1) == 0xFE
  return vim.iconv(bytes, is_big_endian and 'utf-16be' or 'utf-16le', 'utf-8')
end

--- Nil for UTF-16 in older versions of Neovim, where `vim.secure.read` fails for the same reason.
---@param bytes string
---@return string?
local function hash_of(bytes)
  local ok, hash = pcall(vim.fn.sha256, bytes)
  return ok and hash or nil
end

--- Answers with the trusted contents, or with nothing.
---@param request { file: string }
---@param reply cmake-pilot.Reply
function M.read(request, reply)
  local file = request.file
  local bytes = bytes_of(file)
  local verdict = verdict_on(file)
  -- `:trust` records a buffer's text, so `vim.secure.read` misses it for a file in UTF-16 or with a byte-order mark.
  local text = (as_utf8(bytes) or bytes):gsub('^\239\187\191', '')
  if text ~= bytes and verdict == hash_of(text) then
    return reply(text)
  end
  if refused[file] == verdict .. ' ' .. bytes or not hash_of(bytes) then
    return reply(nil)
  end
  -- The answer is stored there, and nothing else need have made it yet.
  pcall(vim.fn.mkdir, vim.fn.stdpath('state'), 'p')
  local contents = vim.secure.read(file)
  if type(contents) == 'string' then
    return reply(as_utf8(contents))
  end
  refused[file] = verdict_on(file) .. ' ' .. bytes
  reply(nil)
end

return M
