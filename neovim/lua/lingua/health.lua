local M = {}

-- Before 0.10 these functions were named `report_…`.
local health = setmetatable({}, {
  __index = function(_, name)
    local module = vim.health or require('health')
    return module[name] or module['report_' .. name]
  end,
})

function M.check()
  health.start('lingua')
  local config = vim.lsp.config and vim.lsp.config.lingua
  if not config then
    health.warn('`vim.lsp.enable` needs Neovim 0.11', 'Start the server from a FileType autocommand: see docs/editors.md')
  end
  local program = config and type(config.cmd) == 'table' and config.cmd[1] or 'lingua-ls'
  if vim.fn.executable(program) == 0 then
    health.error(('`%s` is not on the PATH'):format(program), 'Install the Lingua tools: `pipx install .` in their folder')
    return
  end
  local version = vim.trim(vim.fn.system({ program, '--version' }))
  if vim.v.shell_error ~= 0 then
    health.error(('`%s` does not start: %s'):format(program, version))
    return
  end
  health.ok(('%s, at %s'):format(version, vim.fn.exepath(program)))
  if #(vim.lsp.get_clients or vim.lsp.get_active_clients)({ name = 'lingua' }) > 0 then
    health.ok('the server is running')
  else
    health.info("the server is not running: it starts in a .lingua file, after `vim.lsp.enable('lingua')`")
  end
end

return M
