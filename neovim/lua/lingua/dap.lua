-- The configuration for nvim-dap.
local M = {}

local function launch(name, more)
  return vim.tbl_extend('force', { type = 'lingua', request = 'launch', name = name, program = '${file}' }, more)
end

local function debug_lens(command)
  local program = vim.uri_to_fname(command.arguments[1])
  local call = command.arguments[2]
  require('dap').run(launch(command.title, { program = program, call = call ~= vim.NIL and call or nil }))
end

local function ask_for_a_call()
  local call = vim.trim(vim.fn.input('Call: '))
  if call == '' then
    return require('dap').ABORT
  end
  return call
end

local function text_of_the_buffer(program)
  local path = vim.fn.fnamemodify(program or '', ':p')
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_name(buffer) == path then
      return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n') .. '\n'
    end
  end
  return nil
end

--- What runs is what the buffer shows, written or not. nvim-dap calls this at every start and restart.
local function add_text(configuration, start)
  local enriched = vim.deepcopy(configuration)
  enriched.text = text_of_the_buffer(configuration.program)
  start(enriched)
end

function M.setup()
  local dap = require('dap')
  dap.adapters.lingua = { type = 'executable', command = 'lingua', args = { 'dap' }, enrich_config = add_text }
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
