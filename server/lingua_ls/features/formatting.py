"""Formatting of a file or a range, and indentation while typing.

The editor's options for tabs are not used: there is one style, so that saving a file agrees with `lingua format`.
"""

from lsprotocol import types

from lingua_core import ide
from lingua_core.files.discovery import is_excluded
from lingua_ls.documents import Unreadable
from lingua_ls.features.open_file import OpenFile, about_file
from lingua_ls.server import LinguaServer, server
from lingua_ls.uris import path_of


@server.feature(types.TEXT_DOCUMENT_FORMATTING)
@server.feature(types.TEXT_DOCUMENT_RANGE_FORMATTING)
@about_file
def on_formatting(
    file: OpenFile, params: types.DocumentFormattingParams | types.DocumentRangeFormattingParams
) -> list[types.TextEdit]:
    """As `lingua format` does, it leaves alone what is excluded, and all under settings that could not be read."""
    ls = file.ls
    path = file.document.path
    roots = [None, *map(path_of, ls.closed_files.folders)]
    if path and any(is_excluded(path, ls.configuration.projects_for(path), root) for root in roots):
        return []
    if ls.configuration.is_broken_for(path):
        ls.client.show(types.MessageType.Warning, ["Nothing is formatted until lingua.toml is mended."])
        return []
    span = file.span(params.range) if isinstance(params, types.DocumentRangeFormattingParams) else None
    return file.text_edits(ide.formatting_edits(file.analysis.parsed, file.settings.line_width, span))


@server.feature(
    types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, types.DocumentOnTypeFormattingOptions(ide.TRIGGERS[0], ide.TRIGGERS[1:])
)
def on_key(ls: LinguaServer, params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit] | None:
    """It waits for no check: an editor drops an answer that comes after the next key."""
    if (document := ls.document(params.text_document.uri)) is None:
        return None
    positions = document.positions
    lines = document.lines
    offset = positions.offset(params.position)
    if params.ch != "\n" and not ide.may_move(lines.line_text(lines.line_of(offset))):
        return []
    try:
        edits = ide.on_type(document.parse(), offset, params.ch)
    except Unreadable:
        return None
    return [types.TextEdit(positions.range(start, end), text) for start, end, text in edits]
