-- The demo without a terminal: runs the commands that a user would, and prints how each one ended.
local COMMANDS = { 'CMakeConfigure', 'CMakeBuild', 'CMakeTest' }
local TIMEOUT_MINUTES = 30
local SEVERITIES = { E = 'error', W = 'warning' }

-- The results are printed below, so the plugin's own messages would only repeat them.
vim.notify = function() end

---@param command string
---@return { status: string, message: string? }
local function run(command)
  local result
  vim.api.nvim_create_autocmd('User', {
    pattern = 'CMakePilotDone',
    once = true,
    callback = function(event)
      result = event.data
    end,
  })
  vim.cmd(command)
  vim.wait(TIMEOUT_MINUTES * 60 * 1000, function()
    return result ~= nil
  end, 10)
  return result or { status = 'failure', message = ('no answer in %d minutes'):format(TIMEOUT_MINUTES) }
end

local function print_quickfix()
  for _, item in ipairs(vim.fn.getqflist()) do
    local file = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(item.bufnr), ':.')
    local location = item.bufnr > 0 and ('%s:%d:%d: '):format(file, item.lnum, item.col) or ''
    io.stdout:write(('  %s%s: %s\n'):format(location, SEVERITIES[item.type:upper()] or 'note', item.text))
  end
end

for _, command in ipairs(COMMANDS) do
  local result = run(command)
  io.stdout:write((':%s %s: %s\n'):format(command, result.status, result.message or ''))
  print_quickfix()
  if result.status ~= 'success' then
    vim.cmd('cquit 1')
  end
end
