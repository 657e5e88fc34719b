-- Derive: how a phrase gets its meaning, in the state of the debugger's stop, or else of the trial run.
local beside = require('lingua.beside')

local M = {}

local function show(derivation)
  beside.show(derivation.text, 'lingua-derivation')
end

local function in_the_trial_run(client, buffer, range)
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, range = range }
  client:request('lingua/derive', params, function(problem, derivation)
    if derivation then
      show(derivation)
    else
      vim.notify(problem and problem.message or 'There is no phrase here to derive.')
    end
  end, buffer)
end

local function stopped_session()
  local session = package.loaded.dap and package.loaded.dap.session()
  if session and session.config.type == 'lingua' and session.stopped_thread_id and session.current_frame then
    return session
  end
  return nil
end

--- The debugger counts columns from 1, in UTF-16.
local function column_of(lines, position, encoding)
  local line = lines[position.line + 1] or ''
  local bytes = vim.str_byteindex(line, encoding, position.character, false)
  return vim.str_utfindex(line, 'utf-16', bytes, false) + 1
end

--- Without a range, it shows the derivation that ends in the error of the trial run.
function M.derive(buffer, range)
  local client = vim.lsp.get_clients({ name = 'lingua', bufnr = buffer })[1]
  if not client then
    return vim.notify('The Lingua server is not running: see :checkhealth lingua', vim.log.levels.WARN)
  end
  local session = stopped_session()
  if not (range and session) then
    return in_the_trial_run(client, buffer, range)
  end
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  local arguments = {
    frameId = session.current_frame.id,
    text = table.concat(lines, '\n') .. '\n',
    line = range.start.line + 1,
    column = column_of(lines, range.start, client.offset_encoding),
    endLine = range['end'].line + 1,
    endColumn = column_of(lines, range['end'], client.offset_encoding),
  }
  session:request('derive', arguments, function(_, derivation)
    if derivation and derivation.text then
      show(derivation)
    else
      in_the_trial_run(client, buffer, range)
    end
  end)
end

--- The phrase at the cursor of the current window.
function M.at_the_cursor()
  local client = vim.lsp.get_clients({ name = 'lingua', bufnr = 0 })[1]
  local range = client and vim.lsp.util.make_range_params(0, client.offset_encoding).range
  M.derive(vim.api.nvim_get_current_buf(), range)
end

return M
