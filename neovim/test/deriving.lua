-- Derive, from a code action and from a hover. A stand-in for nvim-dap plays the debugger's stop.
local checks = require('checks')

local function beside()
  local buffer = vim.fn.bufnr('lingua://beside')
  return buffer == -1 and '' or table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n')
end

local function shows(part)
  checks.eventually(('"%s" beside the source'):format(part), function()
    return beside():find(part, 1, true) ~= nil
  end)
  checks.same(vim.bo.filetype, 'lingua')
  vim.api.nvim_win_close(vim.fn.bufwinid('lingua://beside'), true)
end

local function go_to(line, text)
  vim.api.nvim_win_set_cursor(0, { line, vim.fn.getline(line):find(text, 1, true) - 1 })
end

local function act(title)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, title)
    end,
  })
end

local function follow_in_the_hover(label)
  vim.lsp.buf.hover()
  checks.eventually('the hover', function()
    return #vim.api.nvim_list_wins() == 2
  end)
  vim.lsp.buf.hover()
  checks.eventually('the cursor in the hover', function()
    return vim.bo.filetype == 'markdown'
  end)
  go_to(vim.fn.line('$'), label)
  vim.api.nvim_feedkeys('\r', 'x', false)
end

local function check_code_actions()
  vim.lsp.enable('lingua')
  vim.fn.writefile({
    'begin-program',
    '  let żółw, n be number tel;',
    '  n := 3;',
    '  while n > 0 do żółw := (n + 2) / (n - 1); n := n - 1 od',
    'end-program',
  }, 'ratio.lingua')
  vim.cmd.edit('ratio.lingua')
  checks.eventually('the error of the trial run', function()
    return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0
  end)
  go_to(4, '/')
  act('Derive `(n + 2) / (n - 1)`')
  shows("(2.5, ('number'))")
  go_to(4, 'n - 1)')
  act('Derive this error')
  shows('division-by-zero')
end

local function check_the_links_of_a_hover()
  go_to(4, '+')
  follow_in_the_hover('Derive')
  shows("(5, ('number'))")
  follow_in_the_hover('Clause')
  shows('overflow')
  follow_in_the_hover('Domain')
  shows('DatExpDen')
end

local function check_a_stop()
  local session = { config = { type = 'lingua' }, stopped_thread_id = 1, current_frame = { id = 7 } }
  function session.request(_, command, arguments, answer)
    checks.same({ command, arguments.frameId, arguments.line, arguments.column, arguments.endColumn }, { 'derive', 7, 4, 27, 32 })
    answer(nil, { text = 'from the debugger' })
  end
  package.loaded.dap = {
    session = function()
      return session
    end,
  }
  act('Derive `n + 2`')
  shows('from the debugger')
end

checks.run(check_code_actions, check_the_links_of_a_hover, check_a_stop)
