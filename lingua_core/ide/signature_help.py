"""The parameters of the call around the cursor."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.symbols import Symbol
from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.ide.cursor import Span, comment_above, visible_symbols
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.shapes import formals_of, type_of

_LONGEST_CALL = 400  # tokens


class OpenCall(NamedTuple):
    callee: Symbol
    by_reference: bool | None  # None before `val` or `ref`
    position: int


class Signature(NamedTuple):
    label: str
    parameters: list[Span]  # within the label
    active: int | None
    comment: str


def open_call(analysis: Analysis, offset: int) -> OpenCall | None:
    buffer = analysis.parsed.buffer
    last = buffer.index_at(offset - 1)
    depth, position, mode = 0, 0, None
    for index in range(last, max(1, last - _LONGEST_CALL), -1):
        kind = buffer.tokens[index].kind
        if kind in (";", ":=", "then", "do"):
            break
        if kind in (")", "]"):
            depth += 1
        elif kind in ("(", "[") and depth:
            depth -= 1
        elif kind in ("(", "["):
            name, is_call = buffer.tokens[index - 1], buffer.tokens[index - 2].kind not in ("proc", "fun")
            if kind == "(" and name.kind == "NAME" and is_call and (callee := _callee(analysis, name)):
                return OpenCall(callee, mode if callee.kind == "procedure" else False, position)
            position = 0
        elif not depth and mode is None:
            position += kind == ","
            mode = {"val": False, "ref": True}.get(kind)
    return None


def _callee(analysis: Analysis, name: Token) -> Symbol | None:
    use = analysis.use_of(name)
    symbol = use.symbol if use else visible_symbols(analysis, analysis.path_to(name), name.start).get(name.text)
    return symbol if symbol and symbol.kind in ("procedure", "function") else None


def signature_help(analysis: Analysis, offset: int) -> Signature | None:
    call = open_call(analysis, offset)
    if call is None:
        return None
    declaration = call.callee.declaration
    formals = sorted(formals_of(declaration), key=lambda formal: formal.name.start)
    label, spans = f"{call.callee.name.text} (", []
    for number, formal in enumerate(formals):
        if number and formal.by_reference == formals[number - 1].by_reference:
            label += ", "
        elif declaration.kind == "procedure":
            label += " " * bool(number) + ("ref " if formal.by_reference else "val ")
        text = f"{formal.name.text} as {shorten(flat_text(formal.type), 80)}"
        spans.append((len(label), len(label) + len(text)))
        label += text
    result = type_of(declaration)
    label += f") as {shorten(flat_text(result), 80)}" if result else ")"
    mode = formals[0].by_reference if call.by_reference is None and formals else call.by_reference
    places = [number for number, formal in enumerate(formals) if formal.by_reference == mode]
    active = places[min(call.position, len(places) - 1)] if places else 0 if formals else None
    return Signature(label, spans, active, comment_above(analysis.parsed, declaration))
