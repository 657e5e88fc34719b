import sys

from lingua_dap.main import main

sys.exit(main())
