"""What an invariant may say. Plain vocabularies are tried first, since they cost least."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations, combinations_with_replacement, product
from math import prod
from typing import Any

from lingua_core.prover.guessing.equalities import Hull
from lingua_core.prover.guessing.guess import Bound, Vocabulary
from lingua_core.prover.guessing.hints import atoms_of
from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.logic import arithmetic
from lingua_core.prover.logic.arithmetic import is_whole, is_zero, linear, mod, not_positive, parts_of, scaled, shifted
from lingua_core.prover.logic.formulas import negation, same, substitution, total, word_length
from lingua_core.prover.logic.terms import (
    ONE,
    TRUE,
    TRUTH,
    WHOLE,
    WORD,
    LogicTerm,
    Number,
    magnitude,
    number,
    subterms,
    variables_in,
)

_NEAR = (-2, -1, 0, 1, 2)
_MOST_QUANTITIES = 16
_MOST_GUARDS = 16
_MOST_MONOMIALS = 60
_COMPOUND = ("element", "sum", "length", "mod", "div", "floor")


def speaks_of(term: LogicTerm, variables: Iterable[LogicTerm]) -> bool:
    return not set(variables_in(term)).isdisjoint(variables)


def quantities_of(
    scope: HeadVariables, hints: list[LogicTerm]
) -> tuple[list[LogicTerm], list[LogicTerm], dict[LogicTerm, LogicTerm]]:
    """The numbers that change, those that do not, and what the first were when the loop began."""
    named = [*scope.changing, *scope.steady]
    plain = [
        word_length(each) if each.sort == WORD else each for each in named if each.sort.numeric or each.sort == WORD
    ]
    compound = [part for part in subterms(hints) if part.op in _COMPOUND and part.sort.numeric and not part.loose]
    every = list(dict.fromkeys([*plain, *compound[:6]]))
    changing = [each for each in every if speaks_of(each, scope.changing)][:_MOST_QUANTITIES]
    steady = [each for each in every if not speaks_of(each, scope.changing)][: _MOST_QUANTITIES - len(changing) // 2]
    earlier = substitution(scope.ghosts)
    return changing, steady, {each: earlier(each) for each in changing if scope.ghosts and each.op != "element"}


def _ladder(landmarks: Iterable[Number]) -> list[Number]:
    return sorted({*_NEAR, *[each + offset for each in landmarks for offset in (-1, 0, 1)]})


def plain_vocabulary(
    scope: HeadVariables, hints: list[LogicTerm], constants: tuple[Number, ...], extra: list[LogicTerm]
) -> Vocabulary:
    """Equations; bounds on one quantity, on two, and on what the program compares; and its own conditions."""
    changing, steady, before = quantities_of(scope, hints)
    changing = list(dict.fromkeys(changing + extra))
    quantities = list(dict.fromkeys([*changing, *before.values(), *steady]))
    index = {each: at for at, each in enumerate(quantities)}
    ladders = {1: _ladder(constants), -1: _ladder([-each for each in constants])}
    bounds = [Bound(((at, sign),), ladders[sign]) for at in range(len(quantities)) for sign in (1, -1)]
    pairs = [(one, other) for one, other in combinations(changing + steady, 2) if one in changing]
    for (one, other), sign in product(pairs + list(before.items()), (1, -1)):
        bounds.append(Bound(((index[one], sign), (index[other], -sign)), _NEAR))
    hints = [hint for hint in hints if speaks_of(hint, scope.changing)]
    for atom in atoms_of(*hints):
        parts, constant = parts_of(atom.args[0]) if atom.op in ("<=0", "=0") else ({}, 0)
        if len(parts) > 1 and parts.keys() <= index.keys():
            for sign in (1, -1):
                summands = tuple([(index[part], sign * factor) for part, factor in parts.items()])
                bounds.append(Bound(summands, _ladder([-sign * constant])))
    flags = [each for each in scope.changing if each.sort == TRUTH]
    predicates = [*flags, *hints, *[is_whole(each) for each in changing if each.op == "variable"]]
    predicates += [negation(each) for each in predicates if not each.quantified and each.op != "whole"]
    words = [each for each in scope.variables if each.sort == WORD]
    predicates += [same(one, other) for one, other in combinations(words[:6], 2)]
    equations = [hint.args[0] for hint in hints if hint.op == "=0"]
    predicates += [not_positive(scaled(each, sign)) for each in equations for sign in (1, -1)]
    return Vocabulary(
        quantities, len(changing), bounds, [each for each in dict.fromkeys(predicates) if each is not TRUE]
    )


def partial_sums(scope: HeadVariables, lengths: dict[LogicTerm, LogicTerm], terms: list[LogicTerm]) -> list[LogicTerm]:
    """Where the program speaks of a `sum`, a loop may be adding it up."""
    sums = [each.args[0] for each in terms if each.op == "sum"]
    reads = [each.args for each in terms if each.op == "element" and each.args[0] in sums and not each.loose]
    reads = [read for read in reads if read[0] in scope.steady and set(variables_in(*read)) <= set(scope.variables)]
    found = [total(table, shifted(index, offset)) for table, index in reads[:2] for offset in (-1, 0)]
    numeric = [each for each in scope.variables if each.sort in (("whole", 1), ("number", 1)) and sums]
    found += [total(each, lengths[each]) for each in numeric if lengths.get(each) in scope.variables]
    return [each for each in dict.fromkeys(found) if speaks_of(each, scope.changing)]


def variants(scope: HeadVariables, hints: list[LogicTerm]) -> list[LogicTerm]:
    """What holds of one variable after a loop often held of another, or of its neighbour, all along."""
    counters = [each for each in scope.changing if each.sort.numeric][:4]
    found = []
    cheap = [each for each in hints if all(part.op not in ("all", "rounded", "floor") for part in subterms([each]))]
    for hint in [each for each in cheap if each.op not in ("<=0", "=0", "not") or each.size > 5][:12]:
        numbers = [each for each in variables_in(hint) if each.sort.numeric][:4]
        for old, new, offset in product(numbers, counters, (0, -1, 1)):
            if new.places <= old.places:
                found.append(substitution({old: shifted(new, offset)})(hint))
    return [each for each in dict.fromkeys(found) if each.op != "constant"]


def widen(vocabulary: Vocabulary, scope: HeadVariables, constants: tuple[Number, ...]) -> None:
    """Adds sums, multiples, bounds on three quantities, and remainders."""
    quantities = vocabulary.quantities
    ghosts = list(scope.ghosts.values())
    present = [at for at, each in enumerate(quantities) if not speaks_of(each, ghosts)][:8]
    ladder = _ladder([sign * each for each in constants[:4] for sign in (1, -1)])
    factors = [each for each in dict.fromkeys([magnitude(each) for each in (2, *constants)]) if each not in (0, 1)][:5]
    for one, other in combinations(present, 2):
        if one < vocabulary.changing:
            shapes: list[tuple[Number, Number]] = [(1, 1), (1, -1)]
            shapes += [shape for each in factors for shape in ((1, -each), (-each, 1))]
            for (first, second), sign in product(shapes, (1, -1)):
                rungs = ladder if abs(first * second) == 1 else _ladder([first * second, -first * second])
                vocabulary.bounds.append(Bound(((one, sign * first), (other, sign * second)), rungs))
    for triple, odd, sign in product(combinations(present[:6], 3), range(3), (1, -1)):
        if triple[0] < vocabulary.changing:
            summands = tuple([(at, -sign if place == odd else sign) for place, at in enumerate(triple)])
            vocabulary.bounds.append(Bound(summands, _NEAR))
    earlier = substitution(scope.ghosts)
    counters = [each for each in scope.changing if each.sort == WHOLE][:6]
    differences = [arithmetic.minus(each, earlier(each)) for each in counters]
    differences += [arithmetic.minus(*pair) for pair in combinations(counters, 2)]
    for modulus in [each for each in factors if isinstance(each, int)]:
        rests = [mod(each, number(modulus)) for each in counters + differences]
        vocabulary.predicates += [is_zero(each) for each in rests if each.op != "constant"]
        vocabulary.predicates += [same(each, ONE) for each in rests if each.op != "constant" and modulus == 2]


def add_guards(vocabulary: Vocabulary, scope: HeadVariables, hints: list[LogicTerm]) -> None:
    """Splits the states by each condition of the program, and by whether the loop has done anything yet."""
    flags = [each for each in [*scope.changing, *scope.steady] if each.sort == TRUTH]
    moved = [same(each, ghost) for each, ghost in scope.ghosts.items() if each.sort.numeric]
    atoms = [atom for atom in atoms_of(*hints) if not atom.loose and not atom.quantified]
    conditions = list(dict.fromkeys([*flags, *atoms[:5], *moved[:2], *atoms[5:]]))
    vocabulary.guards += [guard for each in conditions for guard in (each, negation(each))][:_MOST_GUARDS]


def polynomial_equations(
    variables: list[LogicTerm], changing: list[LogicTerm], points: list[tuple[Any, ...]]
) -> list[LogicTerm]:
    """Equations between products of the variables that hold at all points, where those are enough to tell."""
    flat = Hull(len(variables))
    for point in points:
        flat.add(point)
    free = [at for at in range(len(variables)) if at not in flat.leading()]
    for degree in (2, 3):
        powers = [each for size in range(degree, 0, -1) for each in combinations_with_replacement(free, size)]
        if len(powers) > min(_MOST_MONOMIALS, len(points) - 8):
            break
        hull = Hull(len(powers))
        for point in points:
            hull.add([prod([point[at] for at in power]) for power in powers])
        monomials = [_monomial([variables[at] for at in power]) for power in powers]
        simple = [row for row in hull.rows if max(map(abs, row)) <= 1000 and len(row) - row.count(0) <= 6]
        found = [is_zero(linear(zip(monomials, row, strict=False), row[-1])) for row in simple]
        if found := [each for each in found if speaks_of(each, changing)]:
            return found[:8]
    return []


def product_bounds(scope: HeadVariables) -> list[LogicTerm]:
    """A total that grows by at most, or at least, some amount in each round."""
    totals = [each for each in scope.changing if each.sort.numeric][:4]
    amounts = [each for each in scope.steady if each.sort.numeric][:4]
    found = []
    for one, counter, amount, offset in product(totals, totals, amounts, (0, -1)):
        if counter is not one and counter.sort == WHOLE:
            excess = arithmetic.minus(one, arithmetic.product(shifted(counter, offset), amount))
            found += [not_positive(excess), not_positive(scaled(excess, -1))]
    return found


def _monomial(factors: list[LogicTerm]) -> LogicTerm:
    return factors[0] if len(factors) == 1 else arithmetic.product(factors[0], _monomial(factors[1:]))
