-- Types into a second Neovim, which takes the keys as it would from a terminal.
local checks = require('checks')

local setup = ("set rtp+=%s/neovim | lua vim.lsp.enable('lingua')"):format(vim.env.ROOT)
local command = { vim.v.progpath, '--embed', '--headless', '--clean', '-n', '--cmd', setup }
local editor = vim.fn.jobstart(command, { rpc = true })

local function evaluate(code)
  return vim.rpcrequest(editor, 'nvim_exec_lua', 'return ' .. code, {})
end

local function type_program(name, lines, pause)
  vim.rpcrequest(editor, 'nvim_command', 'edit ' .. name)
  checks.eventually('the server', function()
    return evaluate('#vim.lsp.get_clients({ bufnr = 0 })') == 1
  end)
  local keys = 'i' .. table.concat(vim.tbl_map(vim.trim, lines), '\r') .. '\27'
  for _, key in ipairs(vim.fn.split(keys, [[\zs]])) do
    vim.rpcnotify(editor, 'nvim_input', key == '<' and '<lt>' or key)
    vim.wait(pause)
  end
  checks.eventually('the last key', function()
    return vim.rpcrequest(editor, 'nvim_get_mode').mode == 'n'
  end)
  checks.same(evaluate("vim.fn.getline(1, '$')"), lines)
end

local function check_a_whole_program()
  type_program('typed.lingua', vim.fn.readfile(vim.env.ROOT .. '/tests/editors/typed.lingua'), 40)
  checks.eventually('the diagnostics of the whole text, and no other', function()
    return vim.deep_equal(evaluate('vim.tbl_map(function(each) return each.code end, vim.diagnostic.get(0))'), { 'unused' })
  end)
end

local function check_names_that_start_like_closers()
  local lines = { 'fun f (n as number)' }
  for _, name in ipairs({ 'fi2', 'od-count', 'end-time', 'end-programs', 'endfunny', 'returned', 'ee_', 'test', 'fię' }) do
    table.insert(lines, ('  %s +'):format(name))
  end
  type_program('names.lingua', vim.list_extend(lines, { '  n endfun;', 'skip' }), 0)
end

local function check_phrases_that_take_several_lines()
  type_program('unusual.lingua', vim.fn.readfile(vim.env.ROOT .. '/tests/editors/unusual.lingua'), 0)
end

checks.run(check_a_whole_program, check_phrases_that_take_several_lines, check_names_that_start_like_closers)
