"""From a client's URIs to paths, and back."""

import os
import re
from urllib.parse import quote, unquote, unquote_to_bytes, urlsplit

from pygls.uris import to_fs_path

_LOCALHOST = re.compile(r"^file:(//(localhost)?(?=/))?", re.IGNORECASE)


def key_of(uri: str) -> str:
    """One spelling for `file:///c%3A/a%20b` and `file:/C:/a b`."""
    if not _LOCALHOST.match(uri):
        return uri
    rest = unquote(_LOCALHOST.sub("", uri), errors="surrogateescape")
    return "file:" + re.sub(r"^/[A-Z]:", lambda drive: drive[0].lower(), rest)


def path_of(uri: str) -> str | None:
    """The absolute path that a URI names, or None if it names no file."""
    uri = _LOCALHOST.sub("file:", uri)
    try:
        path = to_fs_path(uri)
        parts = urlsplit(uri)
        if path and os.name == "posix" and not parts.netloc:
            # A name is bytes here, which Python spells by the locale. pygls would take them for UTF-8.
            path = os.fsdecode(unquote_to_bytes(parts.path))
    except ValueError:
        return None
    if not path or "\0" in path:
        return None
    return os.path.abspath(path)


def uri_under(folder_uri: str, relative_path: str) -> str:
    """The URI of a file in a folder. It continues the client's spelling of that folder."""
    name = os.fsencode(relative_path.replace(os.sep, "/"))
    return f"{folder_uri.removesuffix('/')}/{quote(name)}"


def is_inside(path: str, folder: str) -> bool:
    return os.path.normcase(path).startswith(os.path.normcase(os.path.join(folder, "")))
