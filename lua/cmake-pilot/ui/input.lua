local M = {}

--- Answers with the edited text, or with nothing when the prompt is dismissed.
---@param request { prompt: string, text: string }
---@param reply cmake-pilot.Reply
function M.ask(request, reply)
  vim.ui.input({ prompt = request.prompt, default = request.text }, function(text)
    reply(text)
  end)
end

return M
