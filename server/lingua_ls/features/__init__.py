"""The typed handlers: each turns a request into offsets, asks `lingua_core.ide`, and turns the answer back.

Importing lsprotocol and pygls takes as long as checking 7,000 lines, so the server loads this package
only after its first diagnostics.
"""

from lingua_ls.features import actions, assistance, colouring, commands, files, navigation, symbols
from lingua_ls.features.typed import CONVERTER

__all__ = ["CONVERTER", "actions", "assistance", "colouring", "commands", "files", "navigation", "symbols"]
