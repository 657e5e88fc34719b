local M = {}

local function set_of(text)
  local set = {}
  for word in text:gmatch('%S+') do
    set[word] = true
  end
  return set
end

local OPENERS = set_of([[
  begin-program begin proc fun if if-error while ( [
  list push array arr add-to-arr change-arr record set-record add-atr remove-atr rec change-rec
  list-type list-of array-type array-of record-type record-of expand-record-type expand-record replace-transfer-in
  set-type type all-list all-array all-of-list all-of-array get-from-array get-from-record
]])
local CLOSERS = set_of('end-program end endfun fi od ee ) ]')
local MIDDLES = set_of('else return')

local function tokens_of(number)
  local code = vim.fn.getline(number):gsub("'[^']*'", '0'):gsub('#.*', ''):gsub('[()%[%].;,]', ' %0 '):gsub('[:=<>+*/]', ' ')
  return vim.split(vim.trim(code), '%s+')
end

--- How many constructs a line leaves open, not counting a closer at its start, which has moved the line itself.
local function opened_by(tokens)
  local count = 0
  for index, token in ipairs(tokens) do
    local following = tokens[index + 1]
    local needs_no_ee = (token == 'array' or token == 'list' or token == 'record') and (following == '[' or following == '.')
    if OPENERS[token] and tokens[index - 1] ~= 'end' and not needs_no_ee then
      count = count + 1
    elseif CLOSERS[token] and index > 1 then
      count = count - 1
    elseif MIDDLES[token] and index == 1 then
      count = count + 1
    end
  end
  -- The `)` of a header that takes several lines is followed by the body.
  if tokens[1] == ')' and #tokens == 1 then
    return 1
  end
  return count
end

function M.of_line(number)
  local above = vim.fn.prevnonblank(number - 1)
  if above == 0 then
    return 0
  end
  local first = tokens_of(number)[1]
  local steps = math.min(1, opened_by(tokens_of(above))) - ((CLOSERS[first] or MIDDLES[first]) and 1 or 0)
  return math.max(0, vim.fn.indent(above) + steps * vim.fn.shiftwidth())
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
