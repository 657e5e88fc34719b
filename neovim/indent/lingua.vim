if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=v:lua.require'lingua.indent'.of_line(v:lnum)
setlocal indentkeys=!^F,o,O,0),0],0=end,0=end-program,0=endfun,0=else,0=fi,0=od,0=ee,0=tel,0=tes,0=return

augroup lingua_indent
  autocmd! * <buffer>
  autocmd InsertCharPre <buffer> lua require('lingua.indent').before_character(vim.v.char)
augroup END

let b:undo_indent = 'setlocal indentexpr< indentkeys< | execute "autocmd! lingua_indent * <buffer>"'
