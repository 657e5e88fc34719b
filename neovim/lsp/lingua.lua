return {
  cmd = { 'lingua-ls', '--stdio' },
  filetypes = { 'lingua' },
  root_markers = { 'lingua.toml', '.git' },
  capabilities = {
    -- The server says when a proof or a trial run is over, so that no request has to wait for it.
    workspace = { codeLens = { refreshSupport = true }, diagnostics = { refreshSupport = true } },
    -- Neovim pulls the diagnostics of its buffers only. lingua/hover.lua follows the links.
    experimental = { lingua = { pushClosedFiles = true, hoverLinks = true } },
  },
  commands = {
    ['lingua.showDerivation'] = function(command)
      require('lingua.derive').derive(vim.uri_to_bufnr(command.arguments[1]), command.arguments[2])
    end,
  },
  handlers = {
    ['workspace/codeLens/refresh'] = function()
      require('lingua.lenses').refresh_soon()
      return vim.NIL
    end,
    ['workspace/diagnostic/refresh'] = function(_, _, context)
      local client = vim.lsp.get_client_by_id(context.client_id)
      for buffer in pairs(client and client.attached_buffers or {}) do
        client:request('textDocument/diagnostic', { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, nil, buffer)
      end
      return vim.NIL
    end,
  },
}
