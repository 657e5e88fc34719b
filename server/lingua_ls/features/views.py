"""What an editor shows beside a program: its concrete syntax, and explanations."""

from typing import Any

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import printable
from lingua_core.ide import Parse
from lingua_ls.features.decorations import encoded
from lingua_ls.features.open_file import DocumentParams, OpenFile, about_file
from lingua_ls.pages import page_of
from lingua_ls.positions import Positions
from lingua_ls.scheduling import Poll
from lingua_ls.server import LinguaServer, server

EXPLAIN = "lingua.explain"


@attrs.define
class ExplainParams:
    """The parameters of `lingua/explain`: a diagnostic's code, or the name of a clause or a domain."""

    code: str


def _first_error(parsed: Parse) -> str:
    return printable(ide.problem_lines(parsed.errors[0], parsed.lines)[0])


@server.own_feature("lingua/concreteSyntax", DocumentParams)
@about_file
async def on_concrete_syntax(file: OpenFile, _: DocumentParams) -> str:
    parsed = file.analysis.parsed
    width = file.settings.line_width
    if parsed.errors:
        return f"# A program with a syntax error has no concrete form.\n# {_first_error(parsed)}\n"
    text = parsed.text
    return await file.ls.scheduler.in_thread(lambda _: ide.concrete_text(text, width))


@server.own_feature("lingua/concreteView", DocumentParams)
@about_file
async def on_concrete_view(file: OpenFile, _: DocumentParams) -> dict[str, Any]:
    if file.analysis.parsed.errors:
        return {"text": None, "problem": _first_error(file.analysis.parsed), "items": [], "tokens": []}
    text = file.document.lines.text
    width = file.settings.line_width
    encoding = file.ls.client.encoding

    def view(poll: Poll) -> dict[str, Any]:
        found = ide.concrete_view(text, width, poll)
        restored = found.lines.text
        here = Positions(found.source_lines, encoding)
        there = Positions(found.lines, encoding)
        items = [
            {"source": here.range(*source), "concrete": there.range(*concrete)} for source, concrete in found.items
        ]
        return {
            "text": restored,
            "problem": None,
            "items": file.ls.protocol.converter.unstructure(items),
            "tokens": [number for token in encoded(found.colours, restored, there) for number in token],
        }

    return await file.ls.scheduler.in_thread(view)


@server.own_feature("lingua/explain", ExplainParams)
def on_explain(params: ExplainParams) -> str | None:
    return ide.explanation_of(params.code)


@server.command(EXPLAIN)
async def open_explanation(ls: LinguaServer, code: str) -> None:
    markdown = ide.explanation_of(code)
    if markdown is None:
        raise JsonRpcInvalidParams(f"{code!r:.80} is no diagnostic code, clause or domain")
    if ls.client.can("window.show_document.support") and (page := page_of(code)):
        ls.window_show_document(types.ShowDocumentParams(page, take_focus=True))
    else:
        ls.client.show(types.MessageType.Info, markdown.splitlines())
