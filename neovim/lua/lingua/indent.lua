local M = {}

local constructs = require('lingua.constructs')

local function is_among(words, token)
  return vim.list_contains(words or {}, token)
end

local function is_outdented(token)
  return is_among(constructs.closers, token) or is_among(constructs.middles, token)
end

local function tokens_of(number)
  local code = vim.fn.getline(number):gsub("'[^']*'", '0'):gsub('#.*', '')
  code = code:gsub(':?[()%[%].;,=<>+*/]', ' %0 ')
  return vim.split(vim.trim(code), '%s+')
end

--- 1 for a token that opens a construct, -1 for one that closes it, and else 0.
local function depth_change(tokens, index)
  local token = tokens[index]
  if is_among(constructs.notBefore[token], tokens[index + 1]) or tokens[index - 1] == 'end' then
    return 0
  end
  if is_among(constructs.closers, token) then
    return -1
  end
  local opens_a_range = is_among(constructs.rangeOpeners, token) and tokens[index + 2] == 'from'
  return (opens_a_range or is_among(constructs.openers, token)) and 1 or 0
end

--- The value of 'indentkeys': a line is indented again when it starts with a word that stands under its opener.
function M.keys()
  local keys = { '!^F', 'o', 'O' }
  for _, word in ipairs(vim.list_extend(vim.list_slice(constructs.closers), constructs.middles)) do
    table.insert(keys, (word:match('%a') and '0=' or '0') .. word)
  end
  return table.concat(keys, ',')
end

--- A closer stands under its opener. Any other line stands under the item before it, or else inside its opener.
function M.of_line(number)
  local own = tokens_of(number)
  local closes = is_outdented(own[1]) and not is_among(constructs.notBefore[own[1]], own[2])
  local unmatched = 0
  local above = vim.fn.prevnonblank(number - 1)
  while above > 0 do
    local tokens = tokens_of(above)
    for index = #tokens, 1, -1 do
      unmatched = unmatched - depth_change(tokens, index)
      if unmatched < 0 then
        return vim.fn.indent(above) + (closes and 0 or vim.fn.shiftwidth())
      end
    end
    if unmatched == 0 and not closes then
      return vim.fn.indent(above) + (is_among(constructs.middles, tokens[1]) and vim.fn.shiftwidth() or 0)
    end
    above = vim.fn.prevnonblank(above - 1)
  end
  return closes and -1 or 0 -- a closer with nothing to close stays where it is
end

--- A line moves left at the `fi` of `first`, so the key that goes on from a closer has it indented again.
function M.before_character(character)
  local typed = vim.fn.getline('.'):sub(1, vim.fn.col('.') - 1):match('^%s*(%S+)$')
  local word = typed and typed:gsub('%-$', '')
  if is_outdented(word) and character:match('[%w_\128-\255-]') then
    vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes('<C-f>', true, false, true), 'in', false)
  end
end

return M
