"""The body of a series as a *form* with holes, and the terms that fill them: all that does not vary with the position.

Two series with one form and equal fillings have equal bodies, which a solver can then see by congruence.
"""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

from lingua_core.prover.logic.arithmetic import linear, parts_of, scaled
from lingua_core.prover.logic.terms import BINDERS, LogicTerm, position

_LARGEST = 5_000
_SYMMETRIC = ("same", "product", "and", "or")


class Template(NamedTuple):
    form: object
    fillings: tuple[LogicTerm, ...]


_templates: WeakKeyDictionary[LogicTerm, Template] = WeakKeyDictionary()


def template_of(series: LogicTerm) -> Template:
    body = series.args[2]
    if body.size > _LARGEST:
        return Template((body, series.data), tuple([position(level) for level in sorted(body.loose - {series.data})]))
    if series not in _templates:
        _templates[series] = _template(body, (series.data,))
    return _templates[series]


def _template(term: LogicTerm, levels: tuple[int, ...]) -> Template:
    """`levels` are those that are bound around the term, the outermost first."""
    if term.loose.isdisjoint(levels):
        return Template("hole", (term,))
    if term.op == "position":
        return Template(levels.index(term.data), ())
    if term.op == "=0":
        either_way = [_summands(scaled(term.args[0], sign), levels) for sign in (1, -1)]
        return _joined("=0", [min(either_way, key=_rank)])
    if term.op == "<=0":
        return _joined("<=0", [_summands(term.args[0], levels)])
    if term.op == "linear":
        return _summands(term, levels)
    if term.op in BINDERS:
        low, high, body = term.args
        return _joined(
            term.op, [_template(low, levels), _template(high, levels), _template(body, (*levels, term.data))]
        )
    parts = [_template(arg, levels) for arg in term.args]
    return _joined((term.op, term.data), sorted(parts, key=_rank) if term.op in _SYMMETRIC else parts)


def _summands(term: LogicTerm, levels: tuple[int, ...]) -> Template:
    """All that is fixed in a sum fills one hole."""
    parts, constant = parts_of(term)
    fixed = linear([(part, factor) for part, factor in parts.items() if part.loose.isdisjoint(levels)], constant)
    varying = [
        _joined(factor, [_template(part, levels)])
        for part, factor in parts.items()
        if not part.loose.isdisjoint(levels)
    ]
    return _joined("+", [*sorted(varying, key=_rank), Template("hole", (fixed,))])


def _joined(operation: object, parts: list[Template]) -> Template:
    form = (operation, *[part.form for part in parts])
    return Template(form, tuple([filling for part in parts for filling in part.fillings]))


def _rank(template: Template) -> str:
    return ascii(template.form)
