if exists('b:current_syntax')
  finish
endif

" A hyphen continues a name only before a letter, which `syntax keyword` cannot express. So a name is
" matched whole, and a keyword, being defined later, wins where it is the whole name.
let s:letter = '\%(\a\|[^\x00-\xbf≠≤≥]\)'
let s:continues = '\%(\w\|-\=' . s:letter . '\)'
execute 'syntax match linguaName /\%(_\|' . s:letter . '\)' . s:continues . '*/'

function! s:Keywords(group, link, words) abort
  execute 'syntax match' a:group '/\C\%(' . join(split(a:words), '\|') . '\)' . s:continues . '\@!/'
  execute 'highlight default link' a:group a:link
endfunction

call s:Keywords('linguaControl', 'Statement', '
      \ begin-program end-program if-error if then else fi while do od call return skip yoke')
call s:Keywords('linguaDeclaration', 'Keyword', '
      \ let be tel set as tes proc fun endfun end begin multiproc val ref with empty-fp empty-ap')
call s:Keywords('linguaType', 'Type', '
      \ boolean number word list-type list-of array-type array-of record-type record-of expand-record-type
      \ expand-record replace-transfer-in set-type type')
call s:Keywords('linguaBoolean', 'Boolean', 'true false')
call s:Keywords('linguaSubject', 'Special', 'value')
call s:Keywords('linguaOperator', 'Operator', 'and or not glue')
call s:Keywords('linguaOperation', 'Function', '
      \ add-atr add-to-arr all-array all-list all-of-array all-of-list arr array at by change-arr change-rec
      \ ee from get-from-array get-from-record increasing list max new of-value on pop push rec record
      \ remove-atr set-record small-number sum to top')

" No word is reserved for these, so each goes by its place. The server's tokens know better.
let s:follows_a_name = '\%(and\|or\|glue\|then\|else\|fi\|do\|od\|ee\|endfun\|end\|as\|be\|at\|by\|on\|new\|to\|from'
      \ . '\|of-value\|with\|tel\|tes\|val\|ref\|return\)' . s:continues . '\@!'
execute 'syntax match linguaControl /\C\%(\%(^\|[;)]\|\<then\|\<else\|\<do\|-program\)\s*\)\@80<=assert'
      \ . '\ze\s\+\%(' . s:follows_a_name . '\)\@!\%([_0-9''(]\|-\S\|' . s:letter . '\)/'
execute 'syntax match linguaType /\C\%(\%(\<be\|\<as\|-of\|type\)\s\+\)\@20<=\%(integer\|real\|string\)' . s:continues . '\@!/'
syntax match linguaBuiltIn /\C\%(\<\%(fun\|proc\|call\) \)\@5<!\%(length\|abs\|floor\|whole\|div\|mod\|letter\|text\|precedes\)\ze\s*(/
highlight default link linguaBuiltIn Function

syntax match linguaNumber /\d\+\%(\.\d\+\)\=/
syntax match linguaWord /'[^']*'\=/
syntax match linguaComment /#.*/ contains=@Spell
highlight default link linguaNumber Number
highlight default link linguaWord String
highlight default link linguaComment Comment

let b:current_syntax = 'lingua'
