if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=v:lua.require'lingua.indent'.of_line(v:lnum)
let &l:indentkeys = v:lua.require'lingua.indent'.keys()

augroup lingua_indent
  autocmd! * <buffer>
  autocmd InsertCharPre <buffer> lua require('lingua.indent').before_character(vim.v.char)
augroup END

let b:undo_indent = 'setlocal indentexpr< indentkeys< | execute "autocmd! lingua_indent * <buffer>"'
