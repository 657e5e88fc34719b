"""The handlers: each turns a request into offsets, asks `lingua_core`, and turns the answer back."""

from lingua_ls.features import (
    actions,
    assistance,
    decorations,
    lenses,
    navigation,
    pulls,
    settings,
    symbols,
    sync,
    views,
)
from lingua_ls.server import server

__all__ = [
    "actions",
    "assistance",
    "decorations",
    "lenses",
    "navigation",
    "pulls",
    "server",
    "settings",
    "symbols",
    "sync",
    "views",
]
