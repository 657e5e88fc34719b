"""The limits of the tools, as opposed to those of the language. docs/limits.md explains each."""

import sys

MAX_FILE_BYTES = 8_000_000
# An open construct takes at most eight entries of the parser's stack.
MAX_NESTING = 1_000
MAX_PARSER_STACK = 8 * MAX_NESTING + 16
MAX_SYNTAX_ERRORS = 1_000
MAX_PROBLEMS_SHOWN = 500
MAX_HINTS_SHOWN = 100
MAX_CALL_DEPTH = 50_000
MAX_TRIAL_CALL_DEPTH = 12_000
MAX_PRINTED_CHARACTERS = 20_000_000
DEFAULT_TRIAL_STEPS = 100_000
DERIVATION_STEPS = 1_000_000
EDITOR_RUN_STEPS = 10_000_000
# What the values of a run may take.
TRIAL_RUN_BYTES = 32_000_000  # in any run that the user did not ask for
EDITOR_RUN_BYTES = 100_000_000  # in Run, and in the playground
COMMAND_RUN_BYTES = 250_000_000  # under `--max-steps`, and in the debugger
DEFAULT_WIDTH = 100

_PYTHON_FRAMES = 1_000_000


def allow_deep_recursion() -> None:
    """Since Python 3.11 a call from Python to Python takes no C stack, so only memory bounds the depth.

    Recursive code here therefore avoids generator expressions and `map`, which call back from C.
    """
    if sys.getrecursionlimit() < _PYTHON_FRAMES:
        sys.setrecursionlimit(_PYTHON_FRAMES)
