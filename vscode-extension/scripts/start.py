"""Starts the server that comes with the extension or, given `dap`, its debug adapter."""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).with_name("lib")))
    if prover := os.environ.get("LINGUA_PROVER_PATH"):
        sys.path.insert(1, prover)
        # It is there for an installed server. Under -I it counts as the user's, so workers would leave its folders out.
        os.environ.pop("PYTHONPATH", None)
    if sys.argv[1:] == ["dap"]:
        from lingua_core.cli.main import run_and_exit as main
    else:
        from lingua_ls.main import main

    main()
