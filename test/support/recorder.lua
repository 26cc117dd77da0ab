-- Loaded into the Neovim under test: reports events, messages and prompts to the test as they happen.
local channel = ...

vim.api.nvim_create_autocmd('User', {
  pattern = 'CMakePilot*',
  callback = function(event)
    vim.rpcnotify(channel, 'record', event.match:sub(#'CMakePilot' + 1), event.data)
  end,
})

_G.stock = { notify = vim.notify, select = vim.ui.select }

function vim.notify(text, level)
  vim.rpcnotify(channel, 'record', 'message', { text = text, level = level })
end

function vim.ui.select(items, opts, on_choice)
  function _G.answer_prompt(index)
    on_choice(items[index], items[index] and index or nil)
  end
  local labels = vim.tbl_map(opts.format_item or tostring, items)
  vim.rpcnotify(channel, 'record', 'prompt', { prompt = opts.prompt, labels = labels })
end
