-- Keeps the code lenses of the visible Lingua windows current, which Neovim 0.11 leaves to its user.
local M = {}

local PAUSE_MS = 300
local timer = assert(vim.uv.new_timer())

local function are_wanted()
  return vim.g.lingua_lenses ~= false and vim.g.lingua_lenses ~= 0
end

--- Neovim drops a refresh while an earlier one is under way.
local function is_refreshing(client)
  return vim.iter(pairs(client.requests)):any(function(_, request)
    return request.type == 'pending' and request.method:find('codeLens') ~= nil
  end)
end

local function visible_ranges(buffer)
  return vim.tbl_map(function(window)
    local top, bottom = vim.fn.line('w0', window), vim.fn.line('w$', window)
    return { start = { line = top - 1, character = 0 }, ['end'] = { line = bottom, character = 0 } }
  end, vim.fn.win_findbuf(buffer))
end

local function refresh()
  for _, client in ipairs(vim.lsp.get_clients({ name = 'lingua' })) do
    if is_refreshing(client) then
      return M.refresh_soon()
    end
    for buffer in pairs(client.attached_buffers) do
      local ranges = visible_ranges(buffer)
      if #ranges > 0 then
        -- Only what is on screen is proved.
        client:notify('lingua/visibleRanges', { textDocument = { uri = vim.uri_from_bufnr(buffer) }, ranges = ranges })
        vim.lsp.codelens.refresh({ bufnr = buffer })
      end
    end
  end
end

--- Neovim 0.12 ignores the server's own request to refresh once a buffer has been edited.
local function restart()
  for _, client in ipairs(vim.lsp.get_clients({ name = 'lingua' })) do
    for buffer in pairs(client.attached_buffers) do
      if vim.lsp.codelens.is_enabled({ bufnr = buffer }) then
        vim.lsp.codelens.enable(false, { bufnr = buffer })
        vim.lsp.codelens.enable(true, { bufnr = buffer })
      end
    end
  end
end

function M.refresh_soon()
  if vim.fn.has('nvim-0.12') == 1 then
    timer:start(PAUSE_MS, 0, vim.schedule_wrap(restart))
  elseif are_wanted() then
    timer:start(PAUSE_MS, 0, vim.schedule_wrap(refresh))
  end
end

--- From 0.12 on, this is all that Neovim needs to follow edits and scrolling.
function M.show(buffer)
  if are_wanted() then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
end

return M
