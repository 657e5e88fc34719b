"""Quick fixes, refactorings and formatting."""

from collections.abc import Iterator
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, printable
from lingua_core.files.discovery import is_excluded
from lingua_core.syntax.printing.formatter import format_edits, within_lines
from lingua_core.syntax.printing.rewriting import rewrite
from lingua_ls.diagnostics import Problems
from lingua_ls.documents import Unreadable
from lingua_ls.features.open_file import OpenFile, about_file, with_file
from lingua_ls.features.views import EXPLAIN
from lingua_ls.server import REQUEST_FAILED, LinguaServer, server
from lingua_ls.uris import path_of

APPLY_EDIT = "lingua.applyEdit"
_FIX, _REWRITE = _KINDS = [types.CodeActionKind.QuickFix, types.CodeActionKind.RefactorRewrite]
_DIRECTIONS = {True: "Expand {}to concrete syntax", False: "Fold {}back to colloquial syntax"}
_MOST_DIAGNOSTICS_FIXED = 30


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(_KINDS, resolve_provider=True))
@about_file
async def on_code_action(file: OpenFile, params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
    """The client's copy of the diagnostics is not used: ours are current."""
    await file.give_way()
    start, end = file.span(params.range)
    only = params.context.only
    wanted = [kind for kind in _KINDS if not only or any(f"{kind.value}.".startswith(each + ".") for each in only)]
    found = (await file.ls.diagnostics.of(file.document)).found if _FIX in wanted else []
    found = [each for each in found if each.start <= end and start <= each.end][:_MOST_DIAGNOSTICS_FIXED]
    actions = [action for diagnostic in found for action in _fixes(file, diagnostic)]
    if _REWRITE in wanted:
        actions += _refactorings(file, start, end, asked_for=bool(only))
    offers: list[types.CodeAction | types.Command] = [*actions]
    if not file.can("text_document.code_action.code_action_literal_support"):
        offers = [types.Command(each.title, APPLY_EDIT, arguments=[each.edit, _stamp(file)]) for each in actions]
    has_links = file.can("text_document.publish_diagnostics.code_description_support")
    if not only and not has_links and file.can("window.show_document.support"):
        codes = dict.fromkeys(each.code for each in found)
        offers += [types.Command(f"Explain `{code}`", EXPLAIN, arguments=[code]) for code in codes]
    return offers


def _fixes(file: OpenFile, diagnostic: Diagnostic) -> Iterator[types.CodeAction]:
    items = Problems(file.uri, None, file.document.lines, (diagnostic,)).items(file.ls.client)
    for rank, fix in enumerate(ide.quick_fixes(file.analysis, diagnostic)):
        preferred = (rank == 0 and file.can("text_document.code_action.is_preferred_support")) or None
        yield types.CodeAction(printable(fix.title), _FIX, items, preferred, edit=file.workspace_edit(fix.edits))


def _refactorings(file: OpenFile, start: int, end: int, asked_for: bool) -> Iterator[types.CodeAction]:
    for concrete, title in _DIRECTIONS.items():
        if edits := ide.rewrite_phrase(file.analysis, start, end, concrete=concrete, width=file.settings.line_width):
            yield types.CodeAction(title.format(""), _REWRITE, edit=file.workspace_edit(edits))
    resolves = "edit" in (file.can("text_document.code_action.resolve_support.properties") or ())
    for concrete, title in _DIRECTIONS.items() if not file.analysis.parsed.errors else ():
        title = title.format("the whole file ")
        # An editor asks at every move of the cursor, so a long file is rewritten only once that is chosen.
        if len(file.analysis.parsed.tokens) < 2_000 or (asked_for and not resolves):
            if edits := _whole_file(file, concrete):
                yield types.CodeAction(title, _REWRITE, edit=file.workspace_edit(edits))
        elif resolves:
            yield types.CodeAction(title, _REWRITE, data=_stamp(file) | {"concrete": concrete})


def _whole_file(file: OpenFile, concrete: bool) -> list[Edit]:
    parsed = file.analysis.parsed
    text = rewrite(parsed, concrete=concrete, width=file.settings.line_width)
    return [] if text.split() == parsed.text.split() else [Edit(0, len(parsed.text), text)]


def _stamp(file: OpenFile) -> dict[str, Any]:
    return {"uri": file.uri, "revision": file.document.revision}


def _refuse_if_stale(ls: LinguaServer, stamp: dict[str, Any]) -> None:
    document = ls.document(str(stamp.get("uri")))
    if document is None or document.revision != stamp.get("revision"):
        raise JsonRpcContentModified("the document has changed since this edit was offered")


@server.feature(types.CODE_ACTION_RESOLVE)
async def on_resolve(ls: LinguaServer, action: types.CodeAction) -> types.CodeAction:
    if isinstance(data := action.data, dict):
        _refuse_if_stale(ls, data)
        concrete = bool(data.get("concrete"))
        action.edit = await with_file(ls, data["uri"], lambda file: file.workspace_edit(_whole_file(file, concrete)))
    return action


@server.command(APPLY_EDIT)
async def apply_edit(ls: LinguaServer, edit: types.WorkspaceEdit, *stamps: Any) -> None:
    if not ls.client.can("workspace.apply_edit"):
        raise JsonRpcException("this editor does not take edits from the server", REQUEST_FAILED)
    for stamp in stamps:
        _refuse_if_stale(ls, stamp if isinstance(stamp, dict) else {})
    ls.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))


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
    edits = format_edits(file.analysis.parsed, file.settings.line_width)
    if isinstance(params, types.DocumentRangeFormattingParams):
        edits = within_lines(edits, file.document.lines, *file.span(params.range))
    return file.text_edits(edits)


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
