"""The call whose parentheses are open at an offset."""

from __future__ import annotations

from itertools import takewhile
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.symbols import Symbol
from lingua_core.ide.context.cursor import visible_symbol
from lingua_core.ide.context.nesting import TypedNesting
from lingua_core.syntax.recovery.nesting import OpenConstruct
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.expressions import BuiltInCall
from lingua_core.syntax.tree.forms import FORMS, OLD


class OpenCall(NamedTuple):
    """A call whose arguments are being typed. `position` counts from 0, within its `val` or `ref` list."""

    callee: Symbol | str  # or the name of an operation, such as `mod` or `top`
    by_reference: bool | None  # None before `val` or `ref`
    position: int


def open_call(analysis: Analysis, offset: int) -> OpenCall | None:
    around = TypedNesting(analysis.parsed, offset).open
    in_a_condition = any(each.condition_word for each in around)
    for each in reversed(around):
        is_heading = each.follows("proc", "NAME") or each.follows("fun", "NAME")
        if each.kind != "(" or not each.before or is_heading:
            continue
        callee = _callee(analysis, each.before[0])
        if callee and (callee != OLD or in_a_condition):
            return _call_of(callee, each)
    return None


def _call_of(callee: Symbol | str, parentheses: OpenConstruct) -> OpenCall:
    marks = [word.kind for word in reversed(parentheses.words)]
    position = len(list(takewhile(lambda mark: mark == ",", marks)))
    if isinstance(callee, Symbol) and callee.kind == "procedure":
        return OpenCall(callee, {"val": False, "ref": True}.get(marks[position]), position)
    return OpenCall(callee, False, position)


def _callee(analysis: Analysis, name: Token) -> Symbol | str | None:
    if name.kind == "NAME":
        use = analysis.use_of(name)
        path = analysis.path_to(name)
        symbol = use.symbol if use else visible_symbol(analysis, path, name)
        in_a_transfer = len(path) > 1 and isinstance(path[-2], BuiltInCall)
        if symbol and symbol.kind in ("procedure", "function") and not in_a_transfer:
            return symbol
    is_applied = name.text in FORMS and FORMS[name.text].template.endswith(")")
    return name.text if is_applied or name.text == OLD else None
