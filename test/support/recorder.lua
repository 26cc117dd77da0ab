-- Loaded into the Neovim under test: reports events, messages and prompts to the test as they happen.
local channel = ...

-- Events still come after the test has closed the channel. An error then leaves Neovim at a hit-enter prompt for ever.
local function record(kind, value)
  local sent, failure = pcall(vim.rpcnotify, channel, 'record', kind, value)
  if not sent and not tostring(failure):find('Invalid channel', 1, true) then
    error(failure)
  end
end

vim.api.nvim_create_autocmd('User', {
  pattern = 'CMakePilot*',
  callback = function(event)
    record(event.match:sub(#'CMakePilot' + 1), event.data)
  end,
})

_G.stock = { notify = vim.notify, select = vim.ui.select }

function vim.notify(text, level)
  record('message', { text = text, level = level })
end

function vim.ui.select(items, opts, on_choice)
  function _G.answer_prompt(index)
    on_choice(items[index], items[index] and index or nil)
  end
  local labels = vim.tbl_map(opts.format_item or tostring, items)
  record('prompt', { prompt = opts.prompt, labels = labels })
end
