-- nvim-dap is in no package registry, so a stand-in takes what would be given to it.
local checks = require('checks')

local dap = { adapters = {}, configurations = {}, ABORT = {} }
function dap.run(configuration)
  dap.adapters[configuration.type].enrich_config(configuration, function(enriched)
    dap.launched = enriched
  end)
end
package.loaded.dap = dap

local function shown_on(line)
  vim.cmd('redraw!') -- Neovim 0.12 places a lens, above its line, when it draws that
  local marks = vim.api.nvim_buf_get_extmarks(0, -1, { line - 1, 0 }, { line - 1, -1 }, { details = true })
  return vim.inspect(vim.tbl_map(function(mark)
    return mark[4].virt_text or mark[4].virt_lines
  end, marks))
end

local function choose(line, title)
  checks.eventually(('the lens "%s"'):format(title), function()
    return shown_on(line):find(title, 1, true) ~= nil
  end)
  local chosen = false
  vim.ui.select = function(options, _, on_choice)
    on_choice(vim.iter(options):find(function(option)
      return option.lens.command.title:find(title, 1, true)
    end))
    chosen = true
  end
  vim.api.nvim_win_set_cursor(0, { line, 0 })
  vim.lsp.codelens.run()
  checks.eventually('the choice of a lens', function()
    return chosen
  end)
end

local function check_lenses()
  require('lingua.dap').setup()
  vim.lsp.config('lingua', { settings = { lingua = { prove = true } } })
  vim.lsp.enable('lingua')
  vim.fn.writefile(vim.fn.readfile(vim.env.ROOT .. '/tests/editors/proved.lingua'), 'proved.lingua')
  vim.cmd.edit('proved.lingua')
  checks.eventually('the warning, without a key', function()
    return vim.tbl_get(vim.diagnostic.get(0, { lnum = 6 }), 1, 'code') == 'can-fail'
  end)
  choose(2, '✓ proved')
  choose(6, '✗ fails')
  checks.eventually('the cursor at the failure', function()
    return vim.fn.line('.') == 7
  end)
  choose(6, 'Debug this call')
  checks.same(dap.launched.program, vim.fn.expand('%:p'))
  local run = vim.fn.system({ dap.adapters[dap.launched.type].command, 'run', dap.launched.program, '--call', dap.launched.call })
  assert(run:find('index-out-of-range', 1, true), run)

  vim.fn.setline(7, '    xs.[length(xs)]')
  vim.cmd('doautocmd TextChanged') -- a script is never idle
  choose(6, '✓ proved')
end

local function check_what_is_debugged()
  assert(vim.bo.modified)
  dap.run(dap.launched) -- as a restart does
  checks.same(vim.split(dap.launched.text, '\n')[7], '    xs.[length(xs)]')
  local ask_for_a_call = dap.configurations.lingua[2].call
  vim.fn.input = function()
    return ' '
  end
  assert(ask_for_a_call() == dap.ABORT)
end

checks.run(check_lenses, check_what_is_debugged)
