"""Connectives, quantifiers, words and tables; and substitution, which builds a term anew."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from lingua_core.prover.logic import arithmetic
from lingua_core.prover.logic.arithmetic import at_most, is_zero, linear, minus, shifted
from lingua_core.prover.logic.terms import (
    FALSE,
    ONE,
    TRUE,
    TRUTH,
    WHOLE,
    WORD,
    ZERO,
    Sort,
    Term,
    make,
    number,
    position,
    truth,
    word,
)


def negation(term: Term) -> Term:
    if term.op == "constant":
        return truth(not term.data)
    return term.args[0] if term.op == "not" else make("not", (term,), TRUTH)


def _junction(op: str, terms: tuple[Term, ...], neutral: Term, deciding: Term) -> Term:
    parts = dict.fromkeys([part for term in terms for part in (term.args if term.op == op else (term,))])
    parts.pop(neutral, None)
    if deciding in parts or any(part.op == "not" and part.args[0] in parts for part in parts):
        return deciding
    return make(op, tuple(parts), TRUTH) if len(parts) > 1 else next(iter(parts), neutral)


def both(*terms: Term) -> Term:
    return _junction("and", terms, TRUE, FALSE)


def either(*terms: Term) -> Term:
    return _junction("or", terms, FALSE, TRUE)


def implies(premise: Term, conclusion: Term) -> Term:
    return either(negation(premise), conclusion)


def conjuncts(term: Term) -> tuple[Term, ...]:
    return term.args if term.op == "and" else () if term is TRUE else (term,)


def below(left: Term, right: Term) -> Term:
    return negation(at_most(right, left))


def between(low: Term, term: Term, high: Term) -> Term:
    return both(at_most(low, term), at_most(term, high))


def same(left: Term, right: Term) -> Term:
    """Of two numbers, words or truth values."""
    if left.sort.numeric:
        return is_zero(minus(left, right))
    if left is right or left.op == right.op == "constant":
        return truth(left is right)
    if left.sort == TRUTH:
        return choice(left, right, negation(right))
    return make("same", (left, right) if left.order <= right.order else (right, left), TRUTH)


def _wider(sort: Sort, other: Sort) -> Sort:
    return Sort("number", sort.depth) if other.base == "number" else sort


def choice(condition: Term, yes: Term, no: Term) -> Term:
    if yes is no or condition.op == "constant":
        return yes if condition is TRUE else no
    if condition.op == "not":
        return choice(condition.args[0], no, yes)
    if yes.sort == TRUTH and yes.op == "constant":
        return either(condition, no) if yes is TRUE else both(negation(condition), no)
    if no.sort == TRUTH and no.op == "constant":
        return implies(condition, yes) if no is TRUE else both(condition, yes)
    return make("if", (condition, yes, no), _wider(yes.sort, no.sort), None, max(yes.places, no.places))


def size(term: Term) -> Term:
    return choice(at_most(ZERO, term), term, minus(ZERO, term))


def free_position(*terms: Term) -> Term:
    """A position over which a quantifier can range without capturing one of these terms."""
    return position(1 + max([level for term in terms for level in term.loose], default=-1))


def for_all(index: Term, low: Term, high: Term, body: Term) -> Term:
    if body is TRUE or at_most(low, high) is FALSE:
        return TRUE
    if body.op == "and":
        return both(*[for_all(index, low, high, part) for part in body.args])
    if index.data not in body.loose:
        return implies(at_most(low, high), body)
    span = minus(high, low)
    if span.op == "constant" and span.data < _LONGEST_SPELT_OUT:
        return both(*[instance(index, body, shifted(low, offset)) for offset in range(span.data + 1)])
    return make("all", (low, high, body), TRUTH, index.data)


_LONGEST_SPELT_OUT = 8


def instance(index: Term, body: Term, value: Term) -> Term:
    """The body of a quantifier, at one position."""
    return Rewriter(lambda term: value if term is index else None if index.data in term.loose else term)(body)


def element(table: Term, index: Term) -> Term:
    """Reads through changes and choices, so that only variables are ever indexed. That keeps triggers simple."""
    seen: dict[Term, Term] = {}

    def read(table: Term) -> Term:
        if table not in seen:
            if table.op == "changed":
                hit = same(index, table.args[1])
                seen[table] = table.args[2] if hit is TRUE else choice(hit, table.args[2], read(table.args[0]))
            elif table.op == "if":
                seen[table] = choice(table.args[0], read(table.args[1]), read(table.args[2]))
            else:
                seen[table] = make("element", (table, index), Sort(table.sort.base, table.sort.depth - 1))
        return seen[table]

    return read(table)


def changed(table: Term, index: Term, value: Term) -> Term:
    if value.op == "element" and value.args == (table, index):
        return table
    return make("changed", (table, index, value), _wider(table.sort, value.sort))


def total(table: Term, length: Term) -> Term:
    """The sum of the elements from 1 to `length`."""
    if length.op == "constant" and length.data <= _LONGEST_SPELT_OUT:
        return linear([(element(table, number(index + 1)), 1) for index in range(length.data)])
    return make("sum", (table, length), Sort(table.sort.base))


def extreme(table: Term, length: Term, sign: int) -> Term:
    """An index from 1 to `length` at which the greatest element stands, or with a `sign` of -1 the least."""
    return ONE if length is ONE else make("extreme", (table, length), WHOLE, sign)


def word_length(text: Term) -> Term:
    return number(len(text.data)) if text.op == "constant" else make("length", (text,), WHOLE)


def glued(left: Term, right: Term) -> Term:
    return word(left.data + right.data) if left.op == right.op == "constant" else make("glue", (left, right), WORD)


def letter(text: Term, index: Term) -> Term:
    if text.op == index.op == "constant":
        return word(text.data[index.data - 1] if 0 < index.data <= len(text.data) else "")
    return make("letter", (text, index), WORD)


def numeral(value: Term) -> Term:
    return make("text", (value,), WORD)


def precedes(left: Term, right: Term) -> Term:
    if left.op == right.op == "constant":
        return truth(left.data < right.data)
    return FALSE if left is right else make("precedes", (left, right), TRUTH)


_BUILDERS: dict[str, Callable[..., Term]] = {
    "product": arithmetic.product,
    "ratio": arithmetic.ratio,
    "rounded": arithmetic.rounded,
    "floor": arithmetic.floor,
    "whole": arithmetic.is_whole,
    "div": arithmetic.div,
    "mod": arithmetic.mod,
    "<=0": arithmetic.not_positive,
    "=0": arithmetic.is_zero,
    "not": negation,
    "and": both,
    "or": either,
    "same": same,
    "if": choice,
    "element": element,
    "changed": changed,
    "sum": total,
    "length": word_length,
    "glue": glued,
    "letter": letter,
    "text": numeral,
    "precedes": precedes,
}


def rebuilt(term: Term, args: list[Term]) -> Term:
    """The operation of `term` on other operands."""
    if term.op == "linear":
        return linear(zip(args, term.data[1:], strict=True), term.data[0])
    if term.op == "all":
        return for_all(position(term.data), *args)
    if term.op == "extreme":
        return extreme(args[0], args[1], term.data)
    return _BUILDERS[term.op](*args)


class Rewriter:
    """Replaces each outermost part for which `rule` gives a term. It remembers its answers."""

    def __init__(self, rule: Callable[[Term], Term | None]) -> None:
        self._rule = rule
        self._done: dict[Term, Term] = {}

    def __call__(self, term: Term) -> Term:
        return self.rewrite(term)

    def rewrite(self, term: Term) -> Term:
        result = self._done.get(term) or self._rule(term)
        if result is None:
            args = [self.rewrite(arg) for arg in term.args]
            result = term if tuple(args) == term.args else rebuilt(term, args)
        self._done[term] = result
        return result


def substitution(values: Mapping[Term, Term]) -> Rewriter:
    return Rewriter(values.get)
