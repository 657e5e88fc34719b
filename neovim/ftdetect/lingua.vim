autocmd BufRead,BufNewFile *.lingua setfiletype lingua
