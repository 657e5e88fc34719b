-- A session with the server. It prints the server's process id.
local checks = require('checks')
local same, eventually = checks.same, checks.eventually

local function line(number)
  return vim.fn.getline(number)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function ask(method)
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  return client:request_sync(method, vim.lsp.util.make_position_params(0, client.offset_encoding), 30000, 0).result
end

local function check_runtime_files()
  vim.cmd.edit(vim.env.ROOT .. '/examples/payroll.lingua')
  same({ vim.bo.filetype, vim.bo.commentstring }, { 'lingua', '# %s' })
  local formatted = vim.fn.getline(1, '$')
  vim.cmd([[silent %s/^ *//]])
  vim.cmd('silent normal! gg=G')
  same(vim.fn.getline(1, '$'), formatted)
  vim.fn.setline(1, "if-error top-score top-1 łąka-if 'a # b' # c")
  local function group_at(text)
    return vim.fn.synIDattr(vim.fn.synID(1, line(1):find(text, 1, true), 1), 'name')
  end
  same(
    vim.tbl_map(group_at, { 'error', 'top-s', 'top-1', "if '", '# b', '# c' }),
    { 'linguaControl', 'linguaName', 'linguaOperation', 'linguaName', 'linguaWord', 'linguaComment' }
  )
  vim.cmd('bwipeout!')
end

local function check_words_that_are_not_reserved()
  local kinds = {
    linguaControl = 'keyword',
    linguaOperation = 'keyword',
    linguaOperator = 'keyword',
    linguaType = 'type',
    linguaBuiltIn = 'built-in',
    linguaName = 'name',
  }
  vim.cmd.edit('words.lingua')
  for number, case in ipairs(vim.fn.readfile(vim.env.ROOT .. '/tests/editors/unreserved.txt')) do
    local kind, text = case:match('^(%S+) +(.*)$')
    vim.fn.setline(number, (text:gsub('‸', '')))
    local group = vim.fn.synIDattr(vim.fn.synID(number, text:find('‸'), 1), 'name')
    same({ text, kinds[group] }, { text, kind })
  end
  vim.cmd('bwipeout!')
end

local function check_server()
  vim.lsp.enable('lingua')
  vim.fn.writefile({
    'begin-program',
    'let greeting be word tel;',
    "  let name be word tel;  name := 'Ada';",
    "  greeting := '😀' glue nmae",
    'end-program',
  }, 'hello.lingua')
  vim.cmd.edit('hello.lingua')
  eventually('a diagnostic', function()
    return #errors() > 0
  end)
  local error = errors()[1]
  same({ error.code, line(4):sub(error.col + 1, error.end_col) }, { 'identifier-not-declared', 'nmae' })

  vim.api.nvim_win_set_cursor(0, { 4, error.col })
  same(ask('textDocument/completion').items[1].label, 'greeting')
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.title == 'Change to `name`'
    end,
  })
  eventually('the fix', function()
    return line(4) == "  greeting := '😀' glue name" and #errors() == 0
  end)
  assert(ask('textDocument/hover').contents.value:find("Value: `'Ada'`", 1, true), 'hover has no value')

  vim.lsp.buf.rename('imię')
  eventually('the rename', function()
    return line(4) == "  greeting := '😀' glue imię"
  end)
  vim.lsp.buf.format({ timeout_ms = 30000 })
  same(vim.fn.getline(2, 4), { '  let greeting be word tel;', '  let imię be word tel;', "  imię := 'Ada';" })

  vim.cmd.write()
end

local function check_what_teaches()
  vim.fn.writefile({
    'begin-program',
    '  # At most 9, so < 10 [inclusive]; see max_digit.',
    '  let digit be number with value < 10 and value * 2 >= 0 tel;',
    '  digit := 12',
    'end-program',
  }, 'digit.lingua')
  vim.cmd.edit('digit.lingua')
  eventually('a diagnostic', function()
    return #errors() > 0
  end)
  for _, cursor in ipairs({ { 3, 6 }, { 3, 33 }, { 4, 2 }, { 4, 8 } }) do
    vim.api.nvim_win_set_cursor(0, cursor)
    local hover = ask('textDocument/hover').contents.value
    assert(not hover:find('\\', 1, true), 'Neovim would show a backslash in: ' .. hover)
  end

  vim.api.nvim_win_set_cursor(0, { 4, errors()[1].col })
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, 'Explain')
    end,
  })
  eventually('the explanation', function()
    return vim.bo.filetype == 'markdown' and line(1):find('yoke-not-satisfied', 1, true) ~= nil
  end)
end

local function check_a_renamed_file()
  vim.cmd.edit('digit.lingua')
  vim.lsp.util.rename('digit.lingua', 'figure.lingua')
  eventually('the problem under the new name', function()
    return #errors() > 0
  end)
  vim.cmd('bdelete')
  vim.fn.delete('figure.lingua')
  eventually('no problem at all', function()
    return #vim.diagnostic.get(nil, { severity = vim.diagnostic.severity.ERROR }) == 0
  end)
end

local function check_a_closed_file()
  vim.fn.mkdir('project')
  vim.fn.writefile({}, 'project/lingua.toml')
  vim.fn.writefile({ 'begin-program skip end-program' }, 'project/open.lingua')
  vim.fn.writefile({ 'begin-program x := 1 end-program' }, 'project/closed.lingua')
  local function count()
    return #vim.diagnostic.get(nil, { severity = vim.diagnostic.severity.ERROR })
  end
  vim.cmd.edit('project/open.lingua')
  eventually('the problem of the closed file', function()
    return count() == 1
  end)
  vim.cmd.edit('project/closed.lingua')
  vim.fn.setline(1, 'begin-program skip end-program')
  eventually('no problem once it is open and mended', function()
    return count() == 0
  end)
end

local function check_health()
  vim.cmd('checkhealth lingua')
  local report = table.concat(vim.fn.getline(1, '$'), '\n')
  assert(report:find('OK the server is running') and not report:find('ERROR'), report)
  io.stdout:write(table.concat(vim.api.nvim_get_proc_children(vim.fn.getpid()), ' '))
end

checks.run(
  check_runtime_files,
  check_words_that_are_not_reserved,
  check_server,
  check_what_teaches,
  check_a_renamed_file,
  check_a_closed_file,
  check_health
)
