return {
  cmd = { 'lingua-ls', '--stdio' },
  filetypes = { 'lingua' },
  root_markers = { 'lingua.toml', '.git' },
  -- The server says when a proof is ready, so that no request has to wait for it.
  capabilities = { workspace = { codeLens = { refreshSupport = true } } },
  handlers = {
    ['workspace/codeLens/refresh'] = function()
      require('lingua.lenses').refresh_soon()
      return vim.NIL
    end,
  },
}
