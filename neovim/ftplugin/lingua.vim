if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=#\ %s comments=:# formatoptions-=t formatoptions+=cql
setlocal expandtab shiftwidth=2 softtabstop=2
" Names have hyphens, and completion must replace a name whole.
setlocal iskeyword+=-

let b:undo_ftplugin = 'setlocal commentstring< comments< formatoptions< expandtab< shiftwidth< softtabstop< iskeyword<'

if has('nvim-0.11')
  augroup lingua_lenses
    autocmd! * <buffer>
    if has('nvim-0.12')
      autocmd LspAttach <buffer> lua require('lingua.lenses').show(tonumber(vim.fn.expand('<abuf>')))
    else
      autocmd LspAttach,BufWinEnter,TextChanged,TextChangedI,WinScrolled <buffer> lua require('lingua.lenses').refresh_soon()
    endif
  augroup END
  let b:undo_ftplugin .= ' | execute "autocmd! lingua_lenses * <buffer>"'

  augroup lingua_hover
    autocmd!
    autocmd WinEnter * lua require('lingua.hover').map_keys()
  augroup END
endif
