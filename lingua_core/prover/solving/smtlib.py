"""Terms as SMT-LIB text, and the solver's answers as nested lists."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import TypeAlias

from lingua_core.prover.logic.arithmetic import denominator_of, parts_of
from lingua_core.prover.logic.formulas import OF_VALUES
from lingua_core.prover.logic.templates import template_of
from lingua_core.prover.logic.terms import LogicTerm, Number, Sort, plain

Reply: TypeAlias = "str | list[Reply]"
_Operand = tuple[str, str]  # a text and its sort
_SORTS = {"truth": "Bool", "whole": "Int", "number": "Real", "word": "Real"}
_TOKENS = re.compile(r'[()]|"[^"]*"|[^\s()]+')
_LEFT_TO_LEMMAS = ("rounded", "div", "sum", "series", "extreme", "length", "glue", "letter", "text", *OF_VALUES)
_NATIVE = {"not": "not", "and": "and", "or": "or", "same": "=", "precedes": "<", "element": "select"}


def sort_text(sort: Sort) -> str:
    return "(Array Int " * sort.depth + _SORTS[sort.base] + ")" * sort.depth


def _numeral(value: Number, real: bool) -> str:
    if value < 0:
        return f"(- {_numeral(-value, real)})"
    if value.denominator != 1:
        return f"(/ {value.numerator}.0 {value.denominator}.0)"
    return f"{value}.0" if real else str(value)


class Writer:
    """Names each term. Operations that it leaves to `lemmas` become functions, which `functions` declares.

    A word is a real number: the words, in their order, fit among the rationals, with the empty one at 0.
    With `exact`, a closed quantifier is a mere name too, and lemmas say what follows from its truth and its falsehood.
    """

    def __init__(self, nonlinear: bool, exact: bool = False) -> None:
        self.functions: dict[str, str] = {}
        self.words: dict[str, Number] = {"": 0}
        self._nonlinear = nonlinear
        self._exact = exact
        self._names: dict[LogicTerm, str] = {}
        self._symbols: dict[Hashable, str] = {}

    def name(self, term: LogicTerm) -> str:
        name = self._names.get(term)
        if name is None:
            name = self._leaf(term) or f"t{len(self._names)}"
            self._names[term] = name
        return name

    def _leaf(self, term: LogicTerm) -> str | None:
        if term.op == "position":
            return f"k{term.data}"
        if term.op != "constant":
            return None
        if term.sort.base == "word":
            return _numeral(self._word(term.data), real=True)
        return str(term.data).lower() if term.sort.base == "truth" else _numeral(term.data, real=False)

    def _word(self, text: str) -> Number:
        if text not in self.words:
            low = max(value for other, value in self.words.items() if other < text)
            high = min([value for other, value in self.words.items() if other > text], default=low + 2)
            self.words[text] = plain(Fraction(low + high, 2))
        return self.words[text]

    def _as(self, term: LogicTerm, real: bool) -> str:
        if term.op == "constant" and term.sort.numeric:
            return _numeral(term.data, real)
        return f"(to_real {self.name(term)})" if real and term.sort == ("whole", 0) else self.name(term)

    def _sum(self, term: LogicTerm, real: bool, scale: Number = 1) -> str:
        parts, constant = parts_of(term)
        summands = [
            f"(* {_numeral(plain(factor * scale), real)} {self._as(part, real)})" for part, factor in parts.items()
        ]
        return f"(+ {_numeral(plain(constant * scale), real)} {' '.join(summands)})"

    def is_function(self, term: LogicTerm) -> bool:
        if term.op == "mod":
            return term.args[1].op != "constant"
        if term.op in ("product", "ratio"):
            return not self._nonlinear
        if term.op in ("if", "changed") and term.sort.depth:
            # A table of whole numbers cannot become one of fractions. No element is ever read from such a term.
            return any(arg.sort.depth and arg.sort.base != term.sort.base for arg in term.args)
        return term.op in _LEFT_TO_LEMMAS

    def meaning(self, term: LogicTerm) -> str:
        """Of a term that has parts, by their names."""
        op = term.op
        args = term.args
        real = term.sort.base == "number"
        if op == "series":
            return self._series(term)
        if op == "all" and self._exact and not term.loose:
            return self._applied(term, [], term.sort)
        if self.is_function(term):
            return self._application(term)
        if op in _NATIVE:
            return f"({_NATIVE[op]} {' '.join([self.name(arg) for arg in args])})"
        match op:
            case "linear":
                return self._sum(term, real)
            case "<=0" | "=0":
                return f"({op[:-1]} {self.name(args[0])} {_numeral(0, args[0].places > 0)})"
            case "product" | "ratio":
                return f"({'*' if op == 'product' else '/'} {self._as(args[0], real)} {self._as(args[1], real)})"
            case "if" | "changed":
                second = self._as(args[1], real and op == "if")
                return f"({'ite' if op == 'if' else 'store'} {self.name(args[0])} {second} {self._as(args[2], real)})"
            case "floor" | "whole":
                if (denominator := denominator_of(args[0])) is None:
                    return f"({'to_int' if op == 'floor' else 'is_int'} {self.name(args[0])})"
                operands = f"{self._sum(args[0], False, denominator)} {denominator}"
                return f"(div {operands})" if op == "floor" else f"(= (mod {operands}) 0)"
            case "mod":
                left = self._as(args[0], real)
                right = self._as(args[1], real)
                if real:
                    return f"(- {left} (* {right} (to_real (to_int (/ {left} {right})))))"
                return f"(mod {left} {right})" if args[1].data > 0 else f"(- (mod (- {left}) {-args[1].data}))"
        return self._quantifier(term)

    def _application(self, term: LogicTerm) -> str:
        if term.op in ("apply", "returns"):
            function = term.data[0] if term.op == "apply" else term.data
            reals = [each.sort.base == "number" for each in function.variables]
        else:
            reals = [term.op in ("rounded", "ratio", "text", "weight")] * len(term.args)
        operands = [self._operand(arg, real) for arg, real in zip(term.args, reals, strict=True)]
        return self._applied((term.op, term.data), operands, term.sort)

    def _operand(self, term: LogicTerm, real: bool) -> _Operand:
        if real and term.sort.numeric:
            return self._as(term, real), "Real"
        return self.name(term), sort_text(term.sort)

    def _applied(self, identity: Hashable, operands: Sequence[_Operand], sort: Sort) -> str:
        """An application of the function that the solver knows by this identity and these sorts."""
        signature = f"({' '.join([its_sort for _, its_sort in operands])}) {sort_text(sort)}"
        name = self._symbols.setdefault((identity, signature), f"f{len(self._symbols)}")
        self.functions[name] = f"(declare-fun {name} {signature})"
        return f"({name} {' '.join([text for text, _ in operands])})" if operands else name

    def _series(self, term: LogicTerm) -> str:
        """The difference of two running totals. Bodies of one form share the function that gives those."""
        form, fillings = template_of(term)
        operands = [self._operand(each, real=True) for each in fillings]
        low = self.name(term.args[0])
        high = self.name(term.args[1])
        before, after = [self._applied(form, [*operands, (end, "Int")], term.sort) for end in (f"(- {low} 1)", high)]
        return f"(ite (<= {low} {high}) (- {after} {before}) {_numeral(0, term.sort.base == 'number')})"

    def _quantifier(self, term: LogicTerm) -> str:
        """Directly nested quantifiers become one, so that the solver can pick one trigger for all."""
        levels: list[int] = list(term.data) if term.op == "everywhere" else []
        body = term.args[0] if levels else term
        roots = []
        bounds = ["true"]
        while body.op == "all" and body.data not in levels:
            low, high, inner = body.args
            levels.append(body.data)
            roots += [low, high]
            bounds.append(f"(<= {self.name(low)} k{body.data}) (<= k{body.data} {self.name(high)})")
            body = inner
        claim = f"(=> (and {' '.join(bounds)}) {self.name(body)})"
        binders = " ".join([f"(k{level} Int)" for level in levels])
        return f"(forall ({binders}) {self.letting(_loose_parts([*roots, body]), claim)})"

    def letting(self, terms: list[LogicTerm], text: str) -> str:
        bindings = [f"(let (({self.name(term)} {self.meaning(term)})) " for term in terms]
        return "".join(bindings) + text + ")" * len(terms)


def _loose_parts(roots: list[LogicTerm]) -> list[LogicTerm]:
    """What must be named inside a quantifier for these terms to be written, each after its own parts."""
    found: dict[LogicTerm, None] = {}

    def visit(term: LogicTerm) -> None:
        if term.loose and term.args and term not in found:
            if term.op == "series":
                parts = [*term.args[:2], *template_of(term).fillings]
            else:
                parts = [] if term.op == "all" else list(term.args)
            for part in parts:
                visit(part)
            found[term] = None

    for root in roots:
        visit(root)
    return list(found)


def read_reply(text: str) -> list[Reply]:
    stack: list[list[Reply]] = [[]]
    for token in _TOKENS.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            finished = stack.pop()
            stack[-1].append(finished)
        else:
            stack[-1].append(token)
    return stack[0]


def read_value(reply: Reply) -> Number | bool:
    """Raises `ValueError` for anything but a truth value or a rational number."""
    match reply:
        case "true" | "false":
            return reply == "true"
        case str():
            return int(reply) if reply.isdigit() else plain(Fraction(reply))
        case ["-", operand]:
            return -read_value(operand)
        case ["/", left, right]:
            return plain(Fraction(read_value(left)) / read_value(right))
    raise ValueError(reply)
