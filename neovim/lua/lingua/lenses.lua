-- Keeps the code lenses of the visible Lingua windows current, which Neovim leaves to its user.
local M = {}

local PAUSE_MS = 300
local timer = assert(vim.uv.new_timer())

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

function M.refresh_soon()
  if vim.g.lingua_lenses ~= false and vim.g.lingua_lenses ~= 0 then
    timer:start(PAUSE_MS, 0, vim.schedule_wrap(refresh))
  end
end

return M
