"""Explanations and derivations as pages on disk, which any editor can open without a network."""

import os
import re
from functools import cache
from pathlib import Path
from urllib.parse import quote

from lingua_core import __version__, ide
from lingua_ls.client import Client


def write_page(name: str, markdown: str) -> str | None:
    """The URI of the page, or None if there is no place to write it."""
    try:
        home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        page = Path(home, "lingua", __version__, f"{name}.md").absolute()
        content = markdown.encode(errors="replace")
        if not page.is_file() or page.read_bytes() != content:
            page.parent.mkdir(parents=True, exist_ok=True)
            page.write_bytes(content)
    except (OSError, RuntimeError):
        return None
    return page.as_uri()


def page_of(name: str) -> str | None:
    """The URI of the explanation of a diagnostic's code, a clause or a domain."""
    markdown = ide.explanation_of(name)
    return None if markdown is None else write_page(_file_name(name), markdown)


def _file_name(name: str) -> str:
    """Windows allows no `:` or `*` in a name, and takes `Type` and `type` for one."""
    spelt = re.sub("[^A-Za-z0-9-]", lambda sign: f"_{ord(sign[0]):x}", name)
    return f"domain-{spelt}" if name[0].isupper() else spelt


_page_once = cache(page_of)


def code_link(code: str, client: Client) -> str | None:
    """Where a diagnostic's code leads: to the client's own view if it has one, or else to the page on disk."""
    return client.says("explanationUri", "").replace("{code}", code) or _page_once(code)


def hover_links(hover: ide.Hover, client: Client) -> list[ide.Link]:
    """Derive needs an action and not just a page, so only a client that follows the links itself gets that one."""
    if client.says("hoverLinks", False):
        links = [ide.Link(label, f"lingua:explain/{quote(name, safe='')}") for label, name in hover.pages]
        return [ide.Link("Derive", "lingua:derive"), *links]
    return [ide.Link(label, page) for label, name in hover.pages if (page := _page_once(name))]
