"""Code actions: quick fixes, refactorings, and the commands that are offered with them."""

from collections.abc import Iterator, Sequence
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, printable
from lingua_ls.diagnostics import Problems
from lingua_ls.features.deriving import derive_command, derive_error_command
from lingua_ls.features.open_file import OpenFile, about_file, with_file
from lingua_ls.features.proving import write_proof_command
from lingua_ls.features.views import EXPLAIN
from lingua_ls.server import LinguaServer, server

APPLY_EDIT = "lingua.applyEdit"
_FIX = types.CodeActionKind.QuickFix
_REWRITE = types.CodeActionKind.RefactorRewrite
_KINDS = [_FIX, _REWRITE]
_DIRECTIONS = {True: "Expand {}to concrete syntax", False: "Fold {}back to colloquial syntax"}
_MOST_DIAGNOSTICS_FIXED = 30
_MOST_TOKENS_REWRITTEN_UNASKED = 2_000


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(_KINDS, resolve_provider=True))
@about_file
async def on_code_action(file: OpenFile, params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
    """The client's copy of the diagnostics is not used: ours are current."""
    await file.give_way()
    start, end = file.span(params.range)
    only = params.context.only
    diagnostics: list[Diagnostic] = []
    actions: list[types.CodeAction] = []
    if _is_wanted(_FIX, only):
        revision = await file.ls.diagnostics.of(file.document)
        diagnostics = [each for each in revision.found if each.start <= end and start <= each.end]
        diagnostics = diagnostics[:_MOST_DIAGNOSTICS_FIXED]
        actions += _fixes(file, diagnostics)
        actions += [_derivation_of(file, each) for each in diagnostics if revision.is_of_the_trial_run(each)]
    if _is_wanted(_REWRITE, only):
        if command := write_proof_command(file, start):
            actions.append(types.CodeAction(command.title, _REWRITE, command=command))
        actions += _phrase_rewrites(file, start, end)
        actions += _file_rewrites(file, asked_for=bool(only))
    offers = [_as_the_client_takes_it(file, action) for action in actions]
    if not only:
        if command := derive_command(file, start, end):
            offers.append(command)
        offers += _explanations(file, diagnostics)
    return offers


def _is_wanted(kind: types.CodeActionKind, only: Sequence[str] | None) -> bool:
    return not only or any(f"{kind.value}.".startswith(prefix + ".") for prefix in only)


def _as_the_client_takes_it(file: OpenFile, action: types.CodeAction) -> types.CodeAction | types.Command:
    if file.can("text_document.code_action.code_action_literal_support"):
        return action
    return action.command or types.Command(action.title, APPLY_EDIT, arguments=[action.edit, _stamp(file)])


def _fixes(file: OpenFile, diagnostics: list[Diagnostic]) -> Iterator[types.CodeAction]:
    """The first fix of each diagnostic is the preferred one."""
    marks_preferred = file.can("text_document.code_action.is_preferred_support")
    served: list[Diagnostic] = []
    for fix, mended in ide.distinct_fixes(file.analysis, diagnostics, file.settings.line_width).items():
        items = Problems(file.uri, None, file.document.lines, tuple(mended)).items(file.ls.client)
        action = types.CodeAction(printable(fix.title), _FIX, items, edit=file.workspace_edit(fix.edits))
        if marks_preferred and mended[0] not in served:
            action.is_preferred = True
        served += mended
        yield action


def _derivation_of(file: OpenFile, error: Diagnostic) -> types.CodeAction:
    """It mends nothing, but editors list only quick fixes beside an error."""
    command = derive_error_command(file)
    items = Problems(file.uri, None, file.document.lines, (error,)).items(file.ls.client)
    return types.CodeAction(command.title, _FIX, items, command=command)


def _explanations(file: OpenFile, diagnostics: list[Diagnostic]) -> list[types.Command]:
    """For a client that shows no link at a diagnostic's code."""
    has_links = file.can("text_document.publish_diagnostics.code_description_support")
    if has_links or not file.can("window.show_document.support"):
        return []
    codes = dict.fromkeys(each.code for each in diagnostics)
    return [types.Command(f"Explain `{code}`", EXPLAIN, arguments=[code]) for code in codes]


def _phrase_rewrites(file: OpenFile, start: int, end: int) -> Iterator[types.CodeAction]:
    for concrete, title in _DIRECTIONS.items():
        if edits := ide.rewrite_phrase(file.analysis, start, end, concrete=concrete, width=file.settings.line_width):
            yield types.CodeAction(title.format(""), _REWRITE, edit=file.workspace_edit(edits))


def _file_rewrites(file: OpenFile, asked_for: bool) -> Iterator[types.CodeAction]:
    """An editor asks at every move of the cursor, so a long file is rewritten only once that is chosen."""
    parsed = file.analysis.parsed
    if parsed.errors:
        return
    resolves = "edit" in (file.can("text_document.code_action.resolve_support.properties") or ())
    at_once = len(parsed.tokens) < _MOST_TOKENS_REWRITTEN_UNASKED or (asked_for and not resolves)
    for concrete, template in _DIRECTIONS.items():
        title = template.format("the whole file ")
        if at_once:
            if edits := _whole_file(file, concrete):
                yield types.CodeAction(title, _REWRITE, edit=file.workspace_edit(edits))
        elif resolves:
            yield types.CodeAction(title, _REWRITE, data=_stamp(file) | {"concrete": concrete})


def _whole_file(file: OpenFile, concrete: bool) -> list[Edit]:
    return ide.rewrite_file(file.analysis.parsed, concrete=concrete, width=file.settings.line_width)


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
    for stamp in stamps:
        _refuse_if_stale(ls, stamp if isinstance(stamp, dict) else {})
    ls.client.apply_edit(edit)
