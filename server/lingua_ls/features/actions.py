"""Quick fixes, refactorings and formatting."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import attrs
from lsprotocol import types

from lingua_core.diagnostics.diagnostic import Edit, printable
from lingua_core.ide.quick_fixes import quick_fixes
from lingua_core.ide.refactorings import rewrite_phrase
from lingua_core.syntax.printing.formatter import format_edits, within_lines
from lingua_core.syntax.printing.rewriting import rewrite
from lingua_ls.capabilities import ACTION_KINDS, APPLY_EDIT, QUICK_FIX, REWRITE
from lingua_ls.diagnostics import to_protocol
from lingua_ls.errors import INVALID_PARAMS, ProtocolError
from lingua_ls.features.typed import OpenFile, feature
from lingua_ls.handlers import Slow, handles
from lingua_ls.scheduling import Superseded

if TYPE_CHECKING:
    from lingua_ls.server import Server

_DIRECTIONS = {True: "Expand {}to concrete syntax", False: "Fold {}back to colloquial syntax"}
_MOST_DIAGNOSTICS_FIXED = 30


@attrs.define
class _Context:
    only: list[str] | None = None


@attrs.define
class _ActionParams:
    """Without the client's copy of the diagnostics: ours are current, and other servers' may not even be valid."""

    text_document: types.TextDocumentIdentifier
    range: types.Range
    context: _Context = attrs.Factory(_Context)


@feature(types.TEXT_DOCUMENT_CODE_ACTION, _ActionParams)
def on_code_action(file: OpenFile, params: _ActionParams) -> Slow[list[dict[str, Any]]]:
    yield None
    (start, end), only = file.span(params.range), params.context.only
    wanted = [kind for kind in ACTION_KINDS if not only or any(f"{kind}.".startswith(f"{each}.") for each in only)]
    actions = [*_fixes(file, start, end)] if QUICK_FIX in wanted else []
    if REWRITE in wanted:
        actions += _refactorings(file, start, end, asked_for=bool(only))
    if file.client.get("textDocument.codeAction.codeActionLiteralSupport") is not None:
        return actions
    return [{"title": action["title"], "command": APPLY_EDIT, "arguments": [action["edit"]]} for action in actions]


def _fixes(file: OpenFile, start: int, end: int) -> Iterator[dict[str, Any]]:
    found = [
        each for each in file.server.diagnostics.of(file.document).found if each.start <= end and start <= each.end
    ]
    for diagnostic in found[:_MOST_DIAGNOSTICS_FIXED]:
        item, fixes = (
            to_protocol(diagnostic, file.uri, file.positions, file.client),
            quick_fixes(file.analysis, diagnostic),
        )
        for fix in fixes:
            action = {"title": printable(fix.title), "kind": QUICK_FIX, "edit": file.workspace_edit(fix.edits)}
            preferred = fix is fixes[0] and file.client.can("textDocument.codeAction.isPreferredSupport")
            yield action | {"diagnostics": [item]} | ({"isPreferred": True} if preferred else {})


def _refactorings(file: OpenFile, start: int, end: int, asked_for: bool) -> Iterator[dict[str, Any]]:
    width = file.session.settings(file.document.path).line_width
    for concrete, title in _DIRECTIONS.items():
        if edits := rewrite_phrase(file.analysis, start, end, concrete=concrete, width=width):
            yield {"title": title.format(""), "kind": REWRITE, "edit": file.workspace_edit(edits)}
    resolves = "edit" in file.client.listed("textDocument.codeAction.resolveSupport.properties")
    for concrete, title in _DIRECTIONS.items() if not file.analysis.parsed.errors else ():
        action = {"title": title.format("the whole file "), "kind": REWRITE}
        # An editor asks at every move of the cursor, so a long file is rewritten only once that is chosen.
        if len(file.analysis.parsed.tokens) < 2_000 or (asked_for and not resolves):
            if edits := _whole_file(file, concrete):
                yield action | {"edit": file.workspace_edit(edits)}
        elif resolves:
            yield action | {"data": {"uri": file.uri, "revision": file.document.revision, "concrete": concrete}}


def _whole_file(file: OpenFile, concrete: bool) -> list[Edit]:
    parsed = file.analysis.parsed
    text = rewrite(parsed, concrete=concrete, width=file.session.settings(file.document.path).line_width)
    return [] if text.split() == parsed.text.split() else [Edit(0, len(parsed.text), text)]


@handles(types.CODE_ACTION_RESOLVE, is_request=True)
def on_resolve(server: Server, action: Any) -> Any:
    if not isinstance(action, dict):
        raise ProtocolError(INVALID_PARAMS, "the parameters are no code action")
    data = action.get("data")
    if not isinstance(data, dict):
        return action
    document = server.session.document(str(data.get("uri")))
    if document is None or document.revision != data.get("revision"):
        raise Superseded
    file = OpenFile(server, document, data["uri"])
    return action | {"edit": file.workspace_edit(_whole_file(file, bool(data.get("concrete"))))}


def _formatting(file: OpenFile) -> list[Edit]:
    return format_edits(file.analysis.parsed, file.session.settings(file.document.path).line_width)


@feature(types.TEXT_DOCUMENT_FORMATTING, types.DocumentFormattingParams)
def on_formatting(file: OpenFile, _: types.DocumentFormattingParams) -> list[types.TextEdit]:
    return file.text_edits(_formatting(file))


@feature(types.TEXT_DOCUMENT_RANGE_FORMATTING, types.DocumentRangeFormattingParams)
def on_range_formatting(file: OpenFile, params: types.DocumentRangeFormattingParams) -> list[types.TextEdit]:
    start, end = file.span(params.range)
    return file.text_edits(within_lines(_formatting(file), file.document.lines, start, end))
