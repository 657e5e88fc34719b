"""Connectives, quantifiers, words and tables; and substitution, which builds a term anew."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from lingua_core.prover.logic import arithmetic
from lingua_core.prover.logic.arithmetic import at_most, is_zero, linear, minus, parts_of, plus, scaled, shifted
from lingua_core.prover.logic.terms import (
    BINDERS,
    FALSE,
    ONE,
    TRUE,
    TRUTH,
    WHOLE,
    WORD,
    ZERO,
    LogicTerm,
    Sort,
    make,
    number,
    position,
    subterms,
    truth,
    word,
)

Binder = Callable[[LogicTerm, LogicTerm, LogicTerm, LogicTerm], LogicTerm]  # takes a position, two bounds and a body
_LONGEST_SPELT_OUT = 8
_LARGEST_WORD_READ = 400
_LONGEST_WORD_FOLDED = 2_000


def negation(term: LogicTerm) -> LogicTerm:
    if term.op == "constant":
        return truth(not term.data)
    return term.args[0] if term.op == "not" else make("not", (term,), TRUTH)


def _junction(op: str, terms: tuple[LogicTerm, ...], neutral: LogicTerm, deciding: LogicTerm) -> LogicTerm:
    parts = dict.fromkeys([part for term in terms for part in (term.args if term.op == op else (term,))])
    parts.pop(neutral, None)
    if deciding in parts or any(part.op == "not" and part.args[0] in parts for part in parts):
        return deciding
    return make(op, tuple(parts), TRUTH) if len(parts) > 1 else next(iter(parts), neutral)


def both(*terms: LogicTerm) -> LogicTerm:
    return _junction("and", terms, TRUE, FALSE)


def either(*terms: LogicTerm) -> LogicTerm:
    return _junction("or", terms, FALSE, TRUE)


def implies(premise: LogicTerm, conclusion: LogicTerm) -> LogicTerm:
    return either(negation(premise), conclusion)


def conjuncts(term: LogicTerm) -> tuple[LogicTerm, ...]:
    return term.args if term.op == "and" else () if term is TRUE else (term,)


def below(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    return negation(at_most(right, left))


def between(low: LogicTerm, term: LogicTerm, high: LogicTerm) -> LogicTerm:
    return both(at_most(low, term), at_most(term, high))


def same(left: LogicTerm, right: LogicTerm) -> LogicTerm:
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


def choice(condition: LogicTerm, yes: LogicTerm, no: LogicTerm) -> LogicTerm:
    if yes is no or condition.op == "constant":
        return yes if condition is TRUE else no
    if condition.op == "not":
        return choice(condition.args[0], no, yes)
    if yes.sort == TRUTH and yes.op == "constant":
        return either(condition, no) if yes is TRUE else both(negation(condition), no)
    if no.sort == TRUTH and no.op == "constant":
        return implies(condition, yes) if no is TRUE else both(condition, yes)
    return make("if", (condition, yes, no), _wider(yes.sort, no.sort), None, max(yes.places, no.places))


def size(term: LogicTerm) -> LogicTerm:
    return choice(at_most(ZERO, term), term, minus(ZERO, term))


def free_position(*terms: LogicTerm) -> LogicTerm:
    """A position over which a quantifier can range without capturing one of these terms."""
    return position(1 + max([level for term in terms for level in term.loose], default=-1))


def for_all(index: LogicTerm, low: LogicTerm, high: LogicTerm, body: LogicTerm) -> LogicTerm:
    if body is TRUE or at_most(low, high) is FALSE:
        return TRUE
    if body.op == "and":
        return both(*[for_all(index, low, high, part) for part in body.args])
    if index.data not in body.loose:
        return implies(at_most(low, high), body)
    if (instances := _few_instances(index, low, high, body)) is not None:
        return both(*instances)
    if _is_linear_bound(index, body):
        return implies(at_most(low, high), both(instance(index, body, low), instance(index, body, high)))
    return _bound("all", index, low, high, body)


def exists(index: LogicTerm, low: LogicTerm, high: LogicTerm, body: LogicTerm) -> LogicTerm:
    return negation(for_all(index, low, high, negation(body)))


def series(index: LogicTerm, low: LogicTerm, high: LogicTerm, body: LogicTerm) -> LogicTerm:
    """The sum of the body over the positions from `low` to `high`."""
    if body is ZERO or at_most(low, high) is FALSE:
        return ZERO
    if index.data not in body.loose:
        return choice(at_most(low, high), arithmetic.product(body, shifted(minus(high, low), 1)), ZERO)
    if (instances := _few_instances(index, low, high, body)) is not None:
        return linear([(each, 1) for each in instances])
    return _bound("series", index, low, high, body)


def _few_instances(index: LogicTerm, low: LogicTerm, high: LogicTerm, body: LogicTerm) -> list[LogicTerm] | None:
    span = minus(high, low)
    if span.op != "constant" or span.data >= _LONGEST_SPELT_OUT:
        return None
    return [instance(index, body, shifted(low, offset)) for offset in range(span.data + 1)]


def _is_linear_bound(index: LogicTerm, claim: LogicTerm) -> bool:
    """Such a claim holds throughout a range if it holds at both ends."""
    atom = claim.args[0] if claim.op == "not" else claim
    if atom.op != "<=0":
        return False
    return all(part is index or index.data not in part.loose for part in parts_of(atom.args[0])[0])


def _bound(op: str, index: LogicTerm, low: LogicTerm, high: LogicTerm, body: LogicTerm) -> LogicTerm:
    """A binder in its normal form. If it reads elements, one of them is read at the position itself."""
    outer = low.loose | high.loose | (body.loose - {index.data})
    own = position(1 + max(outer, default=-1))
    body = instance(index, body, own)
    if own.data not in body.loose:
        return _BINDER_BUILDERS[op](own, low, high, body)
    # A solver applies a quantifier where it sees an element being read, and cannot see through arithmetic.
    indexes = [read.args[1] for read in reads_along(own, body)]
    if indexes and own not in indexes:
        return _BINDER_BUILDERS[op](own, *recounted(own, low, high, body, indexes[0]))
    return make(op, (low, high, body), body.sort, own.data, body.places)


def reads_along(index: LogicTerm, body: LogicTerm) -> list[LogicTerm]:
    """The elements and letters that a binder's body reads at a fixed distance from its position, or mirrored."""
    found = []
    for term in subterms([body], within=lambda part: index.data in part.loose):
        if term.op in ("element", "letter") and index.data in term.loose:
            factor = parts_of(term.args[1])[0].get(index, 0)
            distance = minus(term.args[1], scaled(index, factor))
            if factor in (1, -1) and all(level < index.data for level in distance.loose):
                found.append(term)
    return found


def recounted(
    index: LogicTerm, low: LogicTerm, high: LogicTerm, body: LogicTerm, counter: LogicTerm
) -> tuple[LogicTerm, LogicTerm, LogicTerm]:
    """The bounds and the body of the same range, with `counter` as its position: a distance plus or minus `index`."""
    first = instance(index, counter, low)
    last = instance(index, counter, high)
    if parts_of(counter)[0][index] == 1:
        return first, last, instance(index, body, minus(index, minus(counter, index)))
    return last, first, instance(index, body, counter)


def instance(index: LogicTerm, body: LogicTerm, value: LogicTerm) -> LogicTerm:
    """The body of a binder at one position."""

    def replace(term: LogicTerm) -> LogicTerm | None:
        if term is index:
            return value
        return None if index.data in term.loose else term

    return body if value is index else _without_capture(replace, value.loose)(body)


def with_loose_values(term: LogicTerm, values: Mapping[LogicTerm, LogicTerm]) -> LogicTerm:
    """Substitution for variables, where the values may have loose positions. No binder captures one."""
    taken = frozenset([level for value in values.values() for level in value.loose])
    return _without_capture(values.get, taken)(term)


def _without_capture(rule: Callable[[LogicTerm], LogicTerm | None], taken: frozenset[int]) -> TermRewriter:
    """Rewrites by a rule whose results have these levels loose. A binder of such a level is renamed first."""

    def replace(term: LogicTerm) -> LogicTerm | None:
        replacement = rule(term)
        if replacement is None and term.op in BINDERS and term.data in taken:
            low, high, body = term.args
            spare = position(1 + max(taken | body.loose))
            body = instance(position(term.data), body, spare)
            return _BINDER_BUILDERS[term.op](spare, rewrite(low), rewrite(high), rewrite(body))
        return replacement

    rewrite = TermRewriter(replace)
    return rewrite


def over(binder: Binder, counter: LogicTerm, low: LogicTerm, high: LogicTerm, body: LogicTerm) -> LogicTerm:
    """Builds `for_all`, `exists` or `series` from a closed body that speaks of a variable, the `counter`."""
    index = position(0)
    return binder(index, low, high, with_loose_values(body, {counter: index}))


def _through(root: LogicTerm, step: Callable[[LogicTerm, Callable[[LogicTerm], LogicTerm]], LogicTerm]) -> LogicTerm:
    """Recursion over a term whose parts may be shared. `step` takes a part, and the function for the parts of that."""
    done: dict[LogicTerm, LogicTerm] = {}

    def visit(term: LogicTerm) -> LogicTerm:
        if term not in done:
            done[term] = step(term, visit)
        return done[term]

    return visit(root)


def element(table: LogicTerm, index: LogicTerm) -> LogicTerm:
    """Reads through changes and choices, so that only variables are ever indexed. That keeps triggers simple."""

    def read(table: LogicTerm, inner: Callable[[LogicTerm], LogicTerm]) -> LogicTerm:
        if table.op == "changed":
            earlier, place, value = table.args
            hit = same(index, place)
            return value if hit is TRUE else choice(hit, value, inner(earlier))
        if table.op == "if":
            return choice(table.args[0], inner(table.args[1]), inner(table.args[2]))
        return make("element", (table, index), Sort(table.sort.base, table.sort.depth - 1))

    return _through(table, read)


def changed(table: LogicTerm, index: LogicTerm, value: LogicTerm) -> LogicTerm:
    if value.op == "element" and value.args == (table, index):
        return table
    return make("changed", (table, index, value), _wider(table.sort, value.sort))


def total(table: LogicTerm, length: LogicTerm) -> LogicTerm:
    """The sum of the elements from 1 to `length`."""
    if length.op == "constant" and length.data <= _LONGEST_SPELT_OUT:
        return linear([(element(table, number(index + 1)), 1) for index in range(length.data)])
    return make("sum", (table, length), Sort(table.sort.base))


def extreme(table: LogicTerm, length: LogicTerm, sign: int) -> LogicTerm:
    """An index from 1 to `length` at which the greatest element stands, or with a `sign` of -1 the least."""
    return ONE if length is ONE else make("extreme", (table, length), WHOLE, sign)


def word_length(text: LogicTerm) -> LogicTerm:
    def measure(text: LogicTerm, inner: Callable[[LogicTerm], LogicTerm]) -> LogicTerm:
        if text.op == "constant":
            return number(len(text.data))
        if text.op == "glue":
            return plus(inner(text.args[0]), inner(text.args[1]))
        if text.op == "if":
            return choice(text.args[0], inner(text.args[1]), inner(text.args[2]))
        if text.op == "letter":
            return choice(between(ONE, text.args[1], inner(text.args[0])), ONE, ZERO)
        return make("length", (text,), WHOLE)

    return _through(text, measure)


def glued(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    if left.op == right.op == "constant" and len(left.data) + len(right.data) <= _LONGEST_WORD_FOLDED:
        return word(left.data + right.data)
    if word("") in (left, right):
        return right if left is word("") else left
    return make("glue", (left, right), WORD)


def letter(text: LogicTerm, index: LogicTerm) -> LogicTerm:
    """Outside the word it is the empty word. Like `element`, this reads through what has been done to a word."""

    def read(text: LogicTerm, inner: Callable[[LogicTerm], LogicTerm]) -> LogicTerm:
        if text.op == index.op == "constant":
            return word(text.data[index.data - 1] if 0 < index.data <= len(text.data) else "")
        if text.op == "glue" and text.size <= _LARGEST_WORD_READ:
            left, right = text.args
            length = word_length(left)
            return choice(at_most(index, length), inner(left), letter(right, minus(index, length)))
        if text.op == "if":
            return choice(text.args[0], inner(text.args[1]), inner(text.args[2]))
        if text.op == "letter":
            return choice(same(index, ONE), text, word(""))
        return make("letter", (text, index), WORD)

    return _through(text, read)


def numeral(value: LogicTerm) -> LogicTerm:
    return make("text", (value,), WORD)


def precedes(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    if left.op == right.op == "constant":
        return truth(left.data < right.data)
    return FALSE if left is right else make("precedes", (left, right), TRUTH)


# The operations whose operands are the parts of whole values. They are built in `values` and `functions`.
OF_VALUES = ("apply", "returns", "permutation", "weight")
_BINDER_BUILDERS: dict[str, Binder] = {"all": for_all, "series": series}
_BUILDERS: dict[str, Callable[..., LogicTerm]] = {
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


def rebuilt(term: LogicTerm, args: list[LogicTerm]) -> LogicTerm:
    """The operation of `term` on other operands."""
    if term.op == "linear":
        return linear(zip(args, term.data[1:], strict=True), term.data[0])
    if term.op in BINDERS:
        return _BINDER_BUILDERS[term.op](position(term.data), *args)
    if term.op in OF_VALUES:
        return make(term.op, tuple(args), term.sort, term.data, term.places)
    if term.op == "extreme":
        return extreme(args[0], args[1], term.data)
    return _BUILDERS[term.op](*args)


class TermRewriter:
    """Replaces each outermost part for which `rule` gives a term. It remembers its answers."""

    def __init__(self, rule: Callable[[LogicTerm], LogicTerm | None]) -> None:
        self._rule = rule
        self._done: dict[LogicTerm, LogicTerm] = {}

    def __call__(self, term: LogicTerm) -> LogicTerm:
        return self.rewrite(term)

    def rewrite(self, term: LogicTerm) -> LogicTerm:
        result = self._done.get(term) or self._rule(term)
        if result is None:
            args = [self.rewrite(arg) for arg in term.args]
            result = term if tuple(args) == term.args else rebuilt(term, args)
        self._done[term] = result
        return result


def substitution(values: Mapping[LogicTerm, LogicTerm]) -> TermRewriter:
    return TermRewriter(values.get)
