"""Code lenses, the commands behind them, and the requests that the VS Code extension adds."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from typing import TYPE_CHECKING, Any

import attrs
from lsprotocol import types

from lingua_core.checker.notes import DECLARES
from lingua_core.checker.report.trial import describe_halt
from lingua_core.diagnostics.diagnostic import Diagnostic, plural, printable
from lingua_core.ide.code_lenses import reference_counts, run_program
from lingua_core.ide.navigation import mentions_at
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.rewriting import rewrite
from lingua_core.syntax.tree.lines import LineIndex
from lingua_ls.capabilities import APPLY_EDIT, LIST_REFERENCES, RUN
from lingua_ls.errors import INVALID_PARAMS, ProtocolError
from lingua_ls.features.typed import OpenFile, feature, handles_typed, in_pieces, typed
from lingua_ls.handlers import Slow
from lingua_ls.pulls import in_a_thread
from lingua_ls.session import ERROR, INFORMATION

if TYPE_CHECKING:
    from lingua_ls.server import Server


@attrs.define
class _DocumentParams:
    text_document: types.TextDocumentIdentifier


@feature(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensParams)
def on_code_lens(file: OpenFile, _: types.CodeLensParams) -> Slow[str]:
    def lens(start: int, end: int, title: str, command: str) -> list[dict[str, Any]]:
        its_range = file.positions.plain_range(start, end)
        arguments = [file.uri] if command == RUN else [file.uri, its_range["start"]]
        return [{"range": its_range, "command": {"title": title, "command": command, "arguments": arguments}}]

    first = file.analysis.root.first
    counts = reference_counts(file.analysis)
    run = [lens(first.start, first.end, "▶ Run", RUN)] if first.kind != "END" else []
    lenses = (lens(name.start, name.end, plural(count, "reference"), LIST_REFERENCES) for name, count in counts.items())
    return (yield from in_pieces(file, chain(run, lenses)))


def _located(problem: Diagnostic, lines: LineIndex) -> list[str]:
    places = [(problem.start, f"{problem.code}: {problem.message}"), *((at, text) for at, _, text in problem.related)]
    return [f"line {lines.line_of(offset) + 1}: {text}" for offset, text in places]


def _run(file: OpenFile) -> Slow[dict[str, Any]]:
    # The run has a tree of its own, so that typing can go on.
    text = file.document.lines.text

    def work(poll: Callable[[], None]) -> dict[str, Any]:
        parsed = parse(text)
        state: list[str] = []
        problems = parsed.errors[:1]
        if not problems:
            state, halt = run_program(parsed.root, poll)
            problems = [describe_halt(halt, parsed.root.first)] if halt else []
        lines = [line for problem in problems for line in _located(problem, parsed.lines)] + state
        return {"error": problems[0].code if problems else None, "output": [printable(line) for line in lines]}

    return in_a_thread(file.server, work, bounded=False)


@handles_typed("lingua/run", _DocumentParams)
def on_run(server: Server, params: _DocumentParams) -> Slow[dict[str, Any]]:
    return _run(_open_file(server, params.text_document.uri))


@feature("lingua/concreteSyntax", _DocumentParams)
def on_concrete_syntax(file: OpenFile, _: _DocumentParams) -> Slow[str]:
    yield None
    parsed = file.analysis.parsed
    if parsed.errors:
        reason = printable(_located(parsed.errors[0], parsed.lines)[0])
        return f"# A program with a syntax error has no concrete form.\n# {reason}\n"
    text, width = parsed.text, file.session.settings(file.document.path).line_width
    return (yield from in_a_thread(file.server, lambda _: rewrite(parse(text), width=width)))


def _open_file(server: Server, uri: object) -> OpenFile:
    document = server.session.document(uri) if isinstance(uri, str) else None
    if document is None:
        raise ProtocolError(INVALID_PARAMS, "the document is not open")
    return OpenFile(server, document, str(uri))


def _run_and_show(server: Server, uri: object, _: object) -> Slow[dict[str, Any]]:
    result = yield from _run(_open_file(server, uri))
    kind = ERROR if result["error"] else INFORMATION
    server.session.show(kind, result["output"] or ["The program ran, and has no variables."])
    return result


def _list_references(server: Server, uri: object, position: object) -> list[types.Location]:
    file = _open_file(server, uri)
    mentions = mentions_at(file.analysis, file.offset(typed(position, types.Position)))
    uses = [mention for mention in mentions if mention.access != DECLARES]
    numbers = ", ".join(dict.fromkeys(str(file.document.lines.line_of(use.start) + 1) for use in uses[:50]))
    server.session.show(INFORMATION, [f"Used on line {numbers}." if uses else "It is never used."])
    return [file.location(start, end) for start, end, _ in uses]


def _apply_edit(server: Server, edit: object, _: object) -> None:
    params = types.ApplyWorkspaceEditParams(typed(edit, types.WorkspaceEdit))
    server.connection.send_request(types.WORKSPACE_APPLY_EDIT, params)


_COMMANDS: dict[str, Callable[[Server, object, object], Any]] = {
    RUN: _run_and_show,
    LIST_REFERENCES: _list_references,
    APPLY_EDIT: _apply_edit,
}


@handles_typed(types.WORKSPACE_EXECUTE_COMMAND, types.ExecuteCommandParams)
def on_command(server: Server, params: types.ExecuteCommandParams) -> Any:
    if params.command not in _COMMANDS:
        raise ProtocolError(INVALID_PARAMS, f"there is no command {params.command!r:.80}")
    first, second, *_ = *(params.arguments or ()), None, None
    return _COMMANDS[params.command](server, first, second)
