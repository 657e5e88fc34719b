local M = {}

local function set_of(text)
  local set = {}
  for word in text:gmatch('%S+') do
    set[word] = true
  end
  return set
end

local OPENERS = set_of([[
  begin-program begin let set proc fun if if-error while ( [
  list push array arr add-to-arr change-arr record set-record add-atr remove-atr rec change-rec
  list-type list-of array-type array-of record-type record-of expand-record-type expand-record replace-transfer-in
  set-type type all-list all-array all-of-list all-of-array get-from-array get-from-record
]])
local CLOSERS = set_of('end-program end endfun fi od ee tel tes ) ]')
local MIDDLES = set_of('else return')

local function tokens_of(number)
  local code = vim.fn.getline(number):gsub("'[^']*'", '0'):gsub('#.*', ''):gsub('[()%[%].;,]', ' %0 '):gsub('[:=<>+*/]', ' ')
  return vim.split(vim.trim(code), '%s+')
end

local function opens(tokens, index)
  local token, following = tokens[index], tokens[index + 1]
  local needs_no_ee = (token == 'array' or token == 'list' or token == 'record') and (following == '[' or following == '.')
  return OPENERS[token] and tokens[index - 1] ~= 'end' and not needs_no_ee
end

--- A closer stands under its opener. Any other line stands under the item before it, or else inside its opener.
function M.of_line(number)
  local first = tokens_of(number)[1]
  local closes = CLOSERS[first] or MIDDLES[first]
  local unmatched = 0
  local above = vim.fn.prevnonblank(number - 1)
  while above > 0 do
    local tokens = tokens_of(above)
    for index = #tokens, 1, -1 do
      unmatched = unmatched + (CLOSERS[tokens[index]] and 1 or opens(tokens, index) and -1 or 0)
      if unmatched < 0 then
        return vim.fn.indent(above) + (closes and 0 or vim.fn.shiftwidth())
      end
    end
    if unmatched == 0 and not closes and not MIDDLES[tokens[1]] then
      return vim.fn.indent(above)
    end
    above = vim.fn.prevnonblank(above - 1)
  end
  return closes and -1 or 0 -- a closer with nothing to close stays where it is
end

--- A line moves left at the `fi` of `first`, so the key that goes on from a closer has it indented again.
function M.before_character(character)
  local typed = vim.fn.getline('.'):sub(1, vim.fn.col('.') - 1):match('^%s*(%S+)$')
  local word = typed and typed:gsub('%-$', '')
  if (CLOSERS[word] or MIDDLES[word]) and character:match('[%w_\128-\255-]') then
    vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes('<C-f>', true, false, true), 'in', false)
  end
end

return M
