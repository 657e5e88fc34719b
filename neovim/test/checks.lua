-- What the scripts beside this one share. tests/editors/test_neovim.py runs each in a scratch folder.
local M = {}

function M.same(found, expected)
  assert(vim.deep_equal(found, expected), ('expected %s, found %s'):format(vim.inspect(expected), vim.inspect(found)))
end

function M.eventually(what, condition)
  assert(vim.wait(60000, condition, 20), 'never happened: ' .. what)
end

function M.run(...)
  for _, check in ipairs({ ... }) do
    local passed, problem = xpcall(check, debug.traceback)
    if not passed then
      io.stderr:write(tostring(problem))
      vim.cmd('cquit 1')
    end
  end
  vim.cmd('qall!')
end

return M
