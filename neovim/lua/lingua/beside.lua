-- The window beside the source, for a derivation or an explanation. Each new text replaces the last.
local M = {}

local buffer

function M.show(text, filetype)
  if not (buffer and vim.api.nvim_buf_is_valid(buffer)) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.bo[buffer].bufhidden = 'wipe'
    vim.api.nvim_buf_set_name(buffer, 'lingua://beside')
    vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer })
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(vim.trim(text), '\n'))
  vim.bo[buffer].modifiable = false
  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = 'right', style = 'minimal' })
  end
  vim.wo[window].breakindent = true
  vim.wo[window].linebreak = true
  vim.bo[buffer].filetype = filetype
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
end

return M
