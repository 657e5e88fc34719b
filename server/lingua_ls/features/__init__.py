"""The handlers: each turns a request into offsets, asks `lingua_core.ide`, and turns the answer back."""

from lingua_ls.features import actions, assistance, colouring, commands, lifecycle, navigation, pulls, symbols, sync

__all__ = ["actions", "assistance", "colouring", "commands", "lifecycle", "navigation", "pulls", "symbols", "sync"]
