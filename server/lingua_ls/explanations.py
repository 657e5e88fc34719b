"""Each diagnostic's explanation as a page on disk, which any editor can open without a network."""

import os
from functools import cache
from pathlib import Path

from lingua_core import __version__
from lingua_core.diagnostics.catalogue import catalogue, explanation
from lingua_ls.client import Client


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


_page_once = cache(page_of)


def link_to(name: str, client: Client) -> str | None:
    """Where a link to an explanation leads: to the client's own view if it has one, or else to the page on disk."""
    return client.says("explanationUri", "").replace("{code}", name) or _page_once(name)
