-- The configuration for nvim-dap. It runs the file as it is saved.
local M = {}

local function launch(name, more)
  return vim.tbl_extend('force', { type = 'lingua', request = 'launch', name = name, program = '${file}' }, more)
end

local function debug_lens(command)
  local uri, call = command.arguments[1], command.arguments[2]
  if vim.bo[vim.uri_to_bufnr(uri)].modified then
    return vim.notify('The debugger runs the saved file: write it first.', vim.log.levels.WARN)
  end
  require('dap').run(launch(command.title, { program = vim.uri_to_fname(uri), call = call ~= vim.NIL and call or nil }))
end

local function ask_for_a_call()
  return vim.fn.input('Call: ')
end

function M.setup()
  local dap = require('dap')
  dap.adapters.lingua = { type = 'executable', command = 'lingua', args = { 'dap' } }
  dap.configurations.lingua = {
    launch('Debug this file', {}),
    launch('Debug a call', { call = ask_for_a_call, stopOnEntry = true }),
  }
  if vim.lsp.config then
    -- From its next start, the server offers the lenses that start the debugger.
    vim.lsp.config('lingua', {
      capabilities = { experimental = { lingua = { commands = { 'lingua.debug' } } } },
      commands = { ['lingua.debug'] = debug_lens },
    })
  end
end

return M
