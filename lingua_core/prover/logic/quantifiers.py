"""What follows from the truth, or the falsehood, of a claim about all positions of a range.

The solver applies such a claim only to the elements that it sees being read, and has no lemmas for the terms that
result. Where that is not enough, the instances are made here.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from lingua_core.prover.logic.arithmetic import at_most, minus, parts_of, scaled, shifted
from lingua_core.prover.logic.formulas import (
    between,
    both,
    for_all,
    free_position,
    implies,
    instance,
    negation,
    reads_along,
    rebuilt,
    recounted,
)
from lingua_core.prover.logic.terms import TRUTH, WHOLE, LogicTerm, make, position, subterms

_NEED_LEMMAS = ("series", "sum", "apply", "returns", "permutation")  # these get theirs only outside quantifiers


def closed(lemma: LogicTerm) -> LogicTerm:
    """A lemma about a term under a quantifier holds at every position."""
    return make("everywhere", (lemma,), TRUTH, tuple(sorted(lemma.loose))) if lemma.loose else lemma


def counterexample(claim: LogicTerm) -> LogicTerm:
    """A position at which the body of a closed `all` is false, if there is one."""
    return make("counterexample", (), WHOLE, claim)


def refutation(claim: LogicTerm) -> LogicTerm:
    """What holds if the claim does not."""
    low, high, body = claim.args
    culprit = counterexample(claim)
    return both(between(low, culprit, high), negation(instance(position(claim.data), body, culprit)))


def needs_lemmas(claim: LogicTerm) -> bool:
    return any(part.loose and part.op in _NEED_LEMMAS for part in subterms([claim]))


def is_hard(claim: LogicTerm) -> bool:
    """Whether the solver is bad at applying it: for want of lemmas, or since each instance may bring another."""
    body = claim
    while body.op == "all":
        body = body.args[2]
    return needs_lemmas(claim) or any(part.loose and part.op == "all" for part in subterms([body]))


def for_the_solver(claim: LogicTerm) -> LogicTerm:
    """The claim as a quantifier that is only ever asserted."""

    def unbound(claim: LogicTerm) -> LogicTerm:
        if claim.op != "all":
            return claim
        low, high, body = claim.args
        return implies(between(low, position(claim.data), high), unbound(body))

    return closed(unbound(claim))


def at_its_ends(claim: LogicTerm) -> Iterator[LogicTerm]:
    low, high, body = claim.args
    for end in (low, high):
        yield implies(at_most(low, high), instance(position(claim.data), body, end))


def restatements(claim: LogicTerm) -> Iterator[LogicTerm]:
    """Forms of the claim in which the solver can apply it to more."""
    low, high, body = claim.args
    index = position(claim.data)
    yield from _between_any_two(claim)
    reads = reads_along(index, body)
    directly = [read.args[0] for read in reads if read.args[1] is index]
    for counter in dict.fromkeys([read.args[1] for read in reads if read.args[0] not in directly]):
        yield for_all(index, *recounted(index, low, high, body, counter))


def _between_any_two(claim: LogicTerm) -> Iterator[LogicTerm]:
    """An order between neighbours holds between any two, which takes an induction that the solver cannot do."""
    low, high, body = claim.args
    index = position(claim.data)
    atom = body.args[0] if body.op == "not" else body
    if atom.op != "<=0" and not (atom is body and atom.op == "=0"):
        return
    parts, constant = parts_of(atom.args[0])
    if constant or sorted(parts.values()) != [-1, 1]:
        return
    for earlier, later in permutations(parts):
        if instance(index, earlier, shifted(index, 1)) is later:
            other = free_position(index)
            pair = minus(earlier, instance(index, earlier, other))
            ordered = rebuilt(atom, [scaled(pair, parts[earlier])])
            rest = for_all(other, shifted(index, 1), shifted(high, 1), ordered if atom is body else negation(ordered))
            yield for_all(index, low, high, rest)


def instance_at(claim: LogicTerm, place: LogicTerm) -> LogicTerm:
    low, high, body = claim.args
    return implies(between(low, place, high), instance(position(claim.data), body, place))


def tables_read(claim: LogicTerm) -> list[LogicTerm]:
    """The tables and words that the body reads at the claim's own position."""
    index = position(claim.data)
    return [
        read.args[0] for read in reads_along(index, claim.args[2]) if read.args[1] is index and not read.args[0].loose
    ]
