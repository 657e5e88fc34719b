"""The call whose parentheses are open at an offset. It reads the tokens as typed."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.symbols import Symbol
from lingua_core.ide.context.cursor import visible_symbol
from lingua_core.ide.context.nesting import closer_awaited_by
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.expressions import BuiltInCall
from lingua_core.syntax.tree.forms import FORMS

_LONGEST_CALL = 400  # tokens
_ENDS_OF_PHRASES = (")", "]", "ee", "fi")


class OpenCall(NamedTuple):
    callee: Symbol | str  # or the name of an operation, such as `mod` or `top`
    by_reference: bool | None  # None before `val` or `ref`
    position: int


def open_call(analysis: Analysis, offset: int) -> OpenCall | None:
    tokens = analysis.parsed.buffer.tokens
    last = analysis.parsed.buffer.index_at(offset - 1)
    depth, position, mode = 0, 0, None
    for index in range(last, max(1, last - _LONGEST_CALL), -1):
        kind = tokens[index].kind
        if kind in (";", ":=", "do"):
            break
        if kind in _ENDS_OF_PHRASES:
            depth += 1
        elif closer_awaited_by(tokens, index) not in _ENDS_OF_PHRASES:
            if not depth and mode is None:
                position += kind == ","
                mode = {"val": False, "ref": True}.get(kind)
        elif depth:
            depth -= 1
        elif kind == "(" and tokens[index - 2].kind not in ("proc", "fun") and (callee := _callee(analysis, index)):
            return OpenCall(
                callee, mode if isinstance(callee, Symbol) and callee.kind == "procedure" else False, position
            )
        else:
            position = 0
    return None


def _callee(analysis: Analysis, parenthesis: int) -> Symbol | str | None:
    name: Token = analysis.parsed.buffer.tokens[parenthesis - 1]
    if name.kind == "NAME":
        use, path = analysis.use_of(name), analysis.path_to(name)
        symbol = use.symbol if use else visible_symbol(analysis, path, name)
        in_a_transfer = len(path) > 1 and isinstance(path[-2], BuiltInCall)
        if symbol and symbol.kind in ("procedure", "function") and not in_a_transfer:
            return symbol
    return name.text if name.text in FORMS and FORMS[name.text].template.endswith(")") else None
