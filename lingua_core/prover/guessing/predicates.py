"""What may hold at each index of a stretch, or at each pair of indexes. The indexes are `FIRST` and `SECOND`."""

from __future__ import annotations

from lingua_core.prover.guessing.grid import FIRST, SECOND
from lingua_core.prover.guessing.hints import atoms_of
from lingua_core.prover.logic.arithmetic import linear, minus, not_positive, parts_of, scaled
from lingua_core.prover.logic.formulas import element, instance, negation, rebuilt, same, substitution
from lingua_core.prover.logic.terms import WHOLE, LogicTerm, position, subterms, variables_in

_READS = ("element", "letter")


def opened(binder: LogicTerm, index: LogicTerm) -> LogicTerm:
    """The body of a range, at an index."""
    return instance(position(binder.data), binder.args[2], index)


def reads_in(*terms: LogicTerm) -> list[LogicTerm]:
    """The elements and letters that are read outside any range."""
    return [part for part in subterms(terms) if part.op in _READS and not part.loose]


def of_ranges(claims: list[LogicTerm]) -> list[LogicTerm]:
    """What the claims say of all indexes, or deny of some index."""
    found = []
    for part in subterms(claims):
        if part.op == "all" and not part.loose:
            body = opened(part, FIRST)
            if body.op == "all":
                found.append(opened(body, SECOND))
            else:
                found += [body, *_of_all_pairs(body)]
    return found


def _solved(claim: LogicTerm, place: LogicTerm, counter: LogicTerm, index: LogicTerm) -> LogicTerm | None:
    """The claim with the counter replaced so that `place` becomes the index."""
    factor = parts_of(place)[0].get(counter)
    if factor not in (1, -1):
        return None
    rest = minus(place, scaled(counter, factor))
    if counter in variables_in(rest):
        return None
    return substitution({counter: linear([(index, factor), (rest, -factor)])})(claim)


def _of_all_pairs(body: LogicTerm) -> list[LogicTerm]:
    """An order between neighbours is one between all pairs, and a solver does no induction to see that."""
    reads = reads_in(body)
    if len(reads) != 2 or reads[0].args[0] is not reads[1].args[0] or not reads[0].sort.numeric:
        return []
    distance = minus(reads[1].args[1], reads[0].args[1])
    if distance.op != "constant":
        return []
    earlier, later = reads if distance.data > 0 else reads[::-1]
    table = earlier.args[0]
    return [substitution({earlier: element(table, FIRST), later: element(table, SECOND)})(body)]


def with_part_of_a_sum(predicates: list[LogicTerm], marks: list[LogicTerm]) -> list[LogicTerm]:
    """Where a predicate speaks of a sum or a count, the same of the part before or after a mark."""
    found = []
    for predicate in predicates:
        for total in subterms([predicate]):
            if total.op == "series" and not total.loose and FIRST not in variables_in(*total.args[:2]):
                low, high, body = total.args
                parts = [rebuilt(total, [*bounds, body]) for mark in marks for bounds in ((low, mark), (mark, high))]
                found += [substitution({total: part})(predicate) for part in parts]
    return found


def of_tests(tests: list[LogicTerm], counters: list[LogicTerm]) -> list[LogicTerm]:
    """What the loop tests of the element at a counter, said of any element."""
    found = []
    for test in dict.fromkeys([*atoms_of(*tests), *tests]):
        if test.loose or test.quantified:
            continue
        general = []
        for read in reads_in(test):
            moving = [each for each in counters if each in variables_in(read.args[1])]
            general += [_solved(test, read.args[1], counter, FIRST) for counter in moving]
            if moving and read.op == "element":
                general.append(substitution({read: element(read.args[0], FIRST)})(test))
        found += [variant for each in general if each is not None for variant in _relations(each)]
    return found


def _relations(test: LogicTerm) -> list[LogicTerm]:
    """The test and its opposite, the strongest first; of an order also the strict and the loose one."""
    if test.op != "<=0":
        return [test, negation(test)]
    converse = not_positive(scaled(test.args[0], -1))
    return [negation(test), negation(converse), test, converse]


def of_copies(changing: list[LogicTerm], others: list[LogicTerm]) -> list[LogicTerm]:
    """That a table still has the elements of another."""
    return [
        same(element(table, FIRST), element(other, FIRST))
        for table in changing
        for other in others
        if table.sort.depth == 1 and other.sort == table.sort
    ]


def of_other_tables(predicates: list[LogicTerm], changing: list[LogicTerm]) -> list[LogicTerm]:
    """What was given of one table may go on holding of one that began as its copy."""
    return [
        substitution({source: table})(predicate)
        for predicate in predicates
        for source in variables_in(predicate)
        for table in changing
        if source.sort.depth and source.sort == table.sort
    ]


def with_equals(predicates: list[LogicTerm], equations: list[LogicTerm], changing: list[LogicTerm]) -> list[LogicTerm]:
    """The predicates with a changing number replaced by what an equation says that it is."""
    found = []
    for equation in equations:
        parts = parts_of(equation.args[0])[0]
        for counter in [each for each in changing if each.sort == WHOLE and parts.get(each) in (1, -1)]:
            value = minus(counter, scaled(equation.args[0], parts[counter]))
            if value.sort == WHOLE:
                found += [substitution({counter: value})(each) for each in predicates if counter in variables_in(each)]
    return found
