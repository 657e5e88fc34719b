"""Starts the server that comes with the extension, with the libraries beside it."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).with_name("lib")))
    from lingua_ls.main import main

    main()
