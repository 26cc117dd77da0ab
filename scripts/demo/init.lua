-- The demo's whole configuration. The plugin itself needs only the first two statements.
local plugin = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')
vim.opt.runtimepath:prepend(plugin)

vim.o.number = true
vim.o.laststatus = 3
vim.o.statusline = " %f %m%= %{v:lua.require'cmake-pilot'.statusline()} "
vim.diagnostic.config({ virtual_text = true })
