"""Candidate invariants about all elements of a stretch of a list or array."""

from __future__ import annotations

from collections.abc import Callable
from itertools import permutations, product

from lingua_core.prover.guessing.hints import atoms_of
from lingua_core.prover.guessing.vocabularies import speaks_of
from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.logic.arithmetic import at_most, is_whole, parts_of, shifted
from lingua_core.prover.logic.formulas import (
    TermRewriter,
    below,
    either,
    element,
    for_all,
    negation,
    same,
    substitution,
    word_length,
)
from lingua_core.prover.logic.terms import (
    ONE,
    TRUTH,
    WHOLE,
    WORD,
    ZERO,
    LogicTerm,
    Number,
    number,
    position,
    subterms,
    variables_in,
)

_MOST_CANDIDATES = 2_500
_K = position(0)
_J = position(1)
Bounds = tuple[LogicTerm, LogicTerm]


def element_candidates(
    scope: HeadVariables, lengths: dict[LogicTerm, LogicTerm], hints: list[LogicTerm], constants: tuple[Number, ...]
) -> list[LogicTerm]:
    named = [*scope.changing, *scope.steady]
    tables = [each for each in named if each.sort.depth == 1]
    reads = [part for part in subterms(hints) if part.op == "element" and not part.loose]
    indexes = variables_in(*[read.args[1] for read in reads])
    counters = [each for each in named if each.sort == WHOLE and each not in lengths.values()]
    counters.sort(key=lambda each: (each not in indexes, each not in scope.changing))
    found: list[LogicTerm] = []
    for table in tables[:4]:
        stretches = _stretches(lengths.get(table), counters[:3], named)
        claims = [*_hinted(table, hints, named), *_comparisons(table, tables, scope, counters, constants)]
        if table.sort.base != "truth" and table.sort.base != "word":
            found += _orderings(table, stretches, counters[:3])
        for low, high in permutations(counters[:3], 2):
            stretches += [(low, shifted(high, -1)), (shifted(low, 1), high)]
        found += [for_all(_K, low, high, claim) for (low, high), claim in product(stretches, dict.fromkeys(claims))]
    useful = [each for each in dict.fromkeys(found) if each.quantified and speaks_of(each, scope.changing)]
    return useful[:_MOST_CANDIDATES]


def worth_asking(
    claims: list[LogicTerm], lengths: dict[LogicTerm, LogicTerm], can_be_filled: Callable[[LogicTerm], bool]
) -> list[LogicTerm]:
    """Not what is claimed of the whole sequence anyway, and nothing about a stretch that is always empty."""
    whole = [each for each in claims if each.op == "all" and each.args[0] is ONE and each.args[1] in lengths.values()]
    general = {each.args[2] for each in whole if lengths.get(_table_of(each)) is each.args[1]}
    return [
        each
        for each in claims
        if each.op != "all"
        or (can_be_filled(at_most(*each.args[:2])) and (each in whole or each.args[2] not in general))
    ]


def _table_of(claim: LogicTerm) -> LogicTerm:
    return next((each for each in variables_in(claim.args[2]) if each.sort.depth), claim)


def _stretches(length: LogicTerm | None, counters: list[LogicTerm], named: list[LogicTerm]) -> list[Bounds]:
    whole: list[Bounds] = [(ONE, length)] if length is not None and length in named else []
    found = list(whole)
    for counter in counters:
        found += [(ONE, shifted(counter, -1)), (ONE, counter)]
        found += [(shifted(counter, offset), end) for _, end in whole for offset in (0, 1)]
    return found


def _hinted(table: LogicTerm, hints: list[LogicTerm], named: list[LogicTerm]) -> list[LogicTerm]:
    """What the program asks of one element, of this sequence or of one like it, asked of each."""
    found = []
    bodies = [part.args[2] for part in subterms(hints) if part.op == "all" and part.data == 0 and not part.loose]
    for hint in [*bodies, *[each for each in (*hints, *atoms_of(*hints)) if not each.quantified and not each.loose]]:
        for read in subterms([hint]):
            if read.op != "element" or not _alike(read.args[0], table) or read.loose - {0}:
                continue
            source, index = read.args
            swap = {source: table}
            general = _at_every(hint, index)
            for claim in (general, substitution(swap)(general)):
                if table in variables_in(claim) and set(variables_in(claim)) <= set(named):
                    found += [claim] if claim.quantified else [claim, negation(claim)]
    return list(dict.fromkeys(found))[:24]


def _alike(one: LogicTerm, other: LogicTerm) -> bool:
    return one.op == "variable" and one.sort == other.sort


def _at_every(hint: LogicTerm, index: LogicTerm) -> LogicTerm:
    if index is _K:
        return hint
    parts, offset = parts_of(index)
    if list(parts.values()) == [1]:
        return substitution({next(iter(parts)): shifted(_K, -offset)})(hint)
    return TermRewriter(
        lambda term: element(term.args[0], _K) if term.op == "element" and term.args[1] is index else None
    )(hint)


def _comparisons(
    table: LogicTerm,
    tables: list[LogicTerm],
    scope: HeadVariables,
    counters: list[LogicTerm],
    constants: tuple[Number, ...],
) -> list[LogicTerm]:
    each = element(table, _K)
    found = [same(each, element(other, _K)) for other in tables if other is not table and _alike(other, table)]
    if each.sort == TRUTH:
        return [*found, each, negation(each)]
    named = [*scope.changing, *scope.steady]
    if each.sort == WORD:
        found += [negation(same(each, other)) for other in named if other.sort == WORD]
        return [*found, at_most(ONE, word_length(each))]
    others = [ZERO, ONE, *[number(value) for value in constants[:3]], _K]
    others += [other for other in named if other.sort.numeric][:6]
    others += [element(table, counter) for counter in counters[:3]]
    for other in others:
        found += [at_most(each, other), at_most(other, each), below(each, other), below(other, each)]
    return [*found, is_whole(each)]


def _orderings(table: LogicTerm, stretches: list[Bounds], counters: list[LogicTerm]) -> list[LogicTerm]:
    """Sorted stretches, also with one element left out; and stretches that lie below others."""
    found = []
    first = element(table, _K)
    second = element(table, _J)
    for ordered in (at_most(first, second), below(first, second), at_most(second, first), below(second, first)):
        for low, high in stretches:
            found.append(for_all(_K, low, high, for_all(_J, shifted(_K, 1), high, ordered)))
            for hole in [each for each in counters if low is ONE and each not in variables_in(high)]:
                for skipped in (same(_J, hole), either(same(_J, hole), same(_K, hole))):
                    inner = for_all(_J, shifted(_K, 1), high, either(skipped, ordered))
                    found.append(for_all(_K, low, high, inner))
        for (low, high), (start, end) in product(stretches, stretches):
            if low is ONE and start is shifted(high, 1):
                found.append(for_all(_K, low, high, for_all(_J, start, end, ordered)))
    return found
