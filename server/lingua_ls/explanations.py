"""Each diagnostic's explanation as a page on disk, which any editor can open without a network."""

import os
from functools import cache
from pathlib import Path

from lingua_core import __version__
from lingua_core.diagnostics.catalogue import catalogue, explanation


def page_of(code: str) -> str | None:
    """Its URI, or None if there is no such code or no place to write."""
    if code not in catalogue():
        return None
    try:
        home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        page = Path(home, "lingua", __version__, f"{code}.md").absolute()
        if not page.is_file() or page.read_bytes() != explanation(code).encode():
            page.parent.mkdir(parents=True, exist_ok=True)
            page.write_bytes(explanation(code).encode())
    except (OSError, RuntimeError):
        return None
    return page.as_uri()


link_to = cache(page_of)
