"""Terms in Lingua's notation, as far as that goes: it has no way to speak of a stretch of elements."""

from __future__ import annotations

from lingua_core.prover.logic.arithmetic import parts_of
from lingua_core.prover.logic.terms import GRID, WORD, Number, Term, magnitude, places_of
from lingua_core.semantics.numbers import show_number

_ALL, _OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _ATOM = range(8)
_POSITIONS = "kjlmpq"
_CALLS = ("floor", "whole", "div", "mod", "length", "letter", "text", "precedes")
_OPPOSITES = {"<=": ">", ">=": "<", "<": ">=", ">": "<=", "=": "<>"}


def spell(term: Term, level: int = _ALL) -> str:
    text, own = _spelt(term)
    return f"({text})" if own < level else text


def _numeral(value: Number) -> str:
    return (
        show_number(int(value * 10**GRID)) if places_of(value) <= GRID else f"({value.numerator} / {value.denominator})"
    )


def _spelt(term: Term) -> tuple[str, int]:
    op, args = term.op, term.args
    match op:
        case "constant":
            simple = f"'{term.data}'" if term.sort == WORD else str(term.data).lower()
            return _numeral(term.data) if term.sort.numeric else simple, _ATOM
        case "variable" | "element":
            return _selected(term), _ATOM
        case "position":
            return _POSITIONS[term.data % len(_POSITIONS)], _ATOM
        case "linear":
            return _sum(*parts_of(term)), _SUM
        case "<=0" | "=0" | "same":
            return _comparison(term, negated=False), _COMPARISON
        case "not" if args[0].op in ("<=0", "=0", "same"):
            return _comparison(args[0], negated=True), _COMPARISON
        case "not":
            return f"not {spell(args[0], _NOT)}", _NOT
        case "and" | "or":
            own = _AND if op == "and" else _OR
            return f" {op} ".join([spell(arg, own + 1) for arg in args]), own
        case "rounded":
            return _spelt(args[0])
        case "product" | "ratio":
            return f"{spell(args[0], _PRODUCT)} {'*' if op == 'product' else '/'} {spell(args[1], _ATOM)}", _PRODUCT
        case "glue":
            return f"{spell(args[0], _SUM)} glue {spell(args[1], _SUM)}", _SUM - 1
        case "if":
            return f"if {spell(args[0])} then {spell(args[1])} else {spell(args[2])} fi", _ATOM
        case "all":
            index = _POSITIONS[term.data % len(_POSITIONS)]
            return f"for each {index} in {spell(args[0], _ATOM)}…{spell(args[1], _ATOM)}: {spell(args[2])}", _ALL
        case "sum":
            return f"sum({_stretch(*args)})", _ATOM
        case "extreme":
            return f"index-of-{'max' if term.data > 0 else 'min'}({_stretch(*args)})", _ATOM
        case "changed":
            return f"change-arr {spell(args[0])} at {spell(args[1])} by {spell(args[2])} ee", _ATOM
    assert op in _CALLS, op
    return f"{op}({', '.join([spell(arg) for arg in args])})", _ATOM


def _selected(term: Term) -> str:
    indexes = []
    while term.op == "element":
        term, index = term.args
        indexes.append(spell(index))
    label: str = term.data.label or "…"
    for index_text in reversed(indexes):
        label = label.replace("{}", index_text, 1)
    return label.replace(".[{}]", "")


def _stretch(table: Term, length: Term) -> str:
    name = spell(table)
    return name if spell(length) == f"length({name})" else f"{name}.[1…{spell(length, _ATOM)}]"


def _sum(parts: dict[Term, Number], constant: Number) -> str:
    pieces = []
    for part, factor in parts.items():
        text, size = spell(part, _PRODUCT), magnitude(factor)
        if size.numerator == 1:
            pieces.append((factor < 0, text if size == 1 else f"{text} / {size.denominator}"))
        else:
            pieces.append((factor < 0, f"{_numeral(size)} * {text}"))
    pieces.sort()
    if constant or not pieces:
        first = constant > 0 and all(negative for negative, _ in pieces)
        pieces.insert(0 if first else len(pieces), (constant < 0, _numeral(magnitude(constant))))
    text = "".join([f" {'-' if negative else '+'} {piece}" for negative, piece in pieces])
    return "-" * pieces[0][0] + text[3:]


def _comparison(term: Term, *, negated: bool) -> str:
    if term.op == "same":
        one, other = sorted(term.args, key=lambda arg: arg.op == "constant")
        return f"{spell(one, _SUM - 1)} {'<>' if negated else '='} {spell(other, _SUM - 1)}"
    parts, constant = parts_of(term.args[0])
    left = {part: factor for part, factor in parts.items() if factor > 0}
    right = {part: -factor for part, factor in parts.items() if factor < 0}
    sign = term.op[:-1]
    if not left or (sign == "=" and right and len(right) < len(left)):
        left, right, constant, sign = right, left, -constant, sign.replace("<", ">")
    if right and not term.args[0].places and (sign, constant) == ("<=", 1):
        sign, constant = "<", 0
    return f"{_sum(left, 0)} {_OPPOSITES[sign] if negated else sign} {_sum(right, -constant)}"
