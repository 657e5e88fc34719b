"""`python -m lingua_ls`."""

import os
import sys

if __name__ == "__main__":
    # `-m` puts the current folder first, where a user's `json.py` would be taken for Python's own.
    if not sys.flags.safe_path and sys.path[0] != os.path.dirname(os.path.dirname(os.path.abspath(__file__))):
        del sys.path[0]

    from lingua_ls.main import main

    main()
