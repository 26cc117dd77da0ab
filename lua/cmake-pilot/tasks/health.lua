local M = {}

local PATIENCE_MS = 10000

--- Reports each provider as the host sees it from the buffer that the user came from.
function M.check()
  vim.health.start('Task providers')
  if not require('cmake-pilot.host').generation() then
    return vim.health.info(
      'Not checked: the host is not running, and this check does not start it.\n'
        .. 'Run :PilotTask in a file of your project, cancel its list, and run :checkhealth cmake-pilot again'
    )
  end
  local previous = vim.fn.bufnr('#')
  local context = require('cmake-pilot.context').capture(previous > 0 and previous or nil)
  local failure, reports
  require('cmake-pilot.host').request('tasks.health', context, function(err, answer)
    failure, reports = err, answer
  end)
  vim.wait(PATIENCE_MS, function()
    return failure ~= nil or reports ~= nil
  end, 10)
  if not reports then
    return vim.health.warn('The providers cannot be listed: ' .. (failure or 'the host gave no answer'))
  end
  for _, report in ipairs(reports) do
    vim.health[report.level](report.text)
  end
end

return M
