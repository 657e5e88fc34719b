from lingua_ls.main import main

main()
