-- Makes the links at the end of a hover work: in its window, Enter or `gx` follows the one under the cursor.
local M = {}

local LINK = '%[[^%]]+%]%(lingua:([^)]+)%)()'

--- The link at the cursor, or the next one. Only the last line has links.
local function target_at_the_cursor()
  local column = vim.fn.line('.') == vim.fn.line('$') and vim.fn.col('.') or 1
  for target, after in vim.fn.getline('$'):gmatch(LINK) do
    if column < after then
      return target
    end
  end
  return nil
end

local function explain(name)
  local client = vim.lsp.get_clients({ name = 'lingua', bufnr = 0 })[1]
  if client then
    client:request('lingua/explain', { code = name }, function(_, page)
      require('lingua.beside').show(page or 'The server has no such explanation.', 'markdown')
    end, 0)
  end
end

local function follow()
  local target = target_at_the_cursor()
  if not target then
    return
  end
  local hover = vim.api.nvim_get_current_win()
  vim.cmd.wincmd('p')
  pcall(vim.api.nvim_win_close, hover, true) -- leaving it may have closed it
  if target == 'derive' then
    require('lingua.derive').at_the_cursor()
  else
    explain(vim.uri_decode(target:sub(#'explain/' + 1)))
  end
end

--- For each window that is entered.
function M.map_keys()
  local is_floating = vim.api.nvim_win_get_config(0).relative ~= ''
  if is_floating and vim.fn.getline('$'):find(LINK) then
    vim.keymap.set('n', '<CR>', follow, { buffer = true })
    vim.keymap.set('n', 'gx', follow, { buffer = true })
  end
end

return M
