"""Turns what the reasoner knows into answers for each obligation and loop, and says why some stay open."""

from __future__ import annotations

from lingua_core.prover.attempt import Attempt
from lingua_core.prover.ir.statements import Check, Demand, Head, IrProgram, Loop
from lingua_core.prover.logic.arithmetic import is_zero, not_positive, scaled
from lingua_core.prover.logic.spelling import spell
from lingua_core.prover.logic.terms import Term, subterms
from lingua_core.prover.results import VACUOUS, Answer, Obligation, Place, Proof, Repetition
from lingua_core.prover.solving.invariants import Facts
from lingua_core.prover.solving.measures import Measure
from lingua_core.prover.solving.reasoner import Reasoner

_APPROXIMATED = {
    "products and quotients of variables": ("product", "ratio", "div", "mod"),
    "rounding": ("rounded",),
    "the letters of words": ("glue", "letter", "text"),
    "sums of elements": ("sum",),
}


def obligations_of(ir: IrProgram, attempt: Attempt | None, proof: Proof) -> tuple[Obligation, ...]:
    reasoner = attempt.reasoner if attempt else None
    demands = [each.demand for each in ir.statements() if isinstance(each, Check) and each.demand.code != "overflow"]
    unproved = {goal.demand: goal.breach for goal in reasoner.open} if reasoner else {}

    def answer(demand: Demand) -> tuple[Answer, str]:
        failure = proof.failure
        if proof.verdict == "proved" or (reasoner is not None and demand not in unproved):
            return "proved", ""
        here = failure and (demand.within is None or demand.within in failure.calls)
        if failure and here and (failure.place, failure.code) == (demand.place, demand.code):
            return "fails", ""
        if failure or reasoner is None:
            return "unknown", "the search ended at another failure" if failure else "it was not tried"
        return "unknown", _reason(reasoner, unproved[demand])

    def claim(demand: Demand) -> str:
        return demand.claim + ", or else `if-error` catches the error" * ((demand.place, demand.code) in ir.caught)

    found = [
        Obligation(each.place, claim(each), each.code, *answer(each), each.within, each.yoke)
        for each in dict.fromkeys(demands)
    ]
    return tuple(sorted(found, key=lambda each: (each.within or each.place, each.place)))


def _reason(reasoner: Reasoner, breach: Term) -> str:
    kinds = {reasoner.graph.markers[marker].head.kind for marker in reasoner.graph.markers_in(breach)}
    used = {
        term.op for term in subterms([breach]) if term.args and (term.op == "letter" or term.args[-1].op != "constant")
    }
    vague = [name for name, operations in _APPROXIMATED.items() if not used.isdisjoint(operations)]
    reason = "the solver could not decide it"
    if kinds:
        reason = f"no invariant of the {'loop' if kinds == {'loop'} else 'recursion'} was found that implies it"
    return reason + (f", and the prover only approximates {' and '.join(vague)}" if vague else "")


def repetitions_of(ir: IrProgram, attempt: Attempt | None, facts: Facts, proof: Proof) -> tuple[Repetition, ...]:
    """A loop that was copied into several callers has one entry, with what all its copies share."""
    reasoner = attempt.ending_reasoner if attempt else None
    heads = [each.head for each in ir.statements() if isinstance(each, Loop)]
    exits = {routine.entry: routine.exit for routine in ir.routines.values()}
    cycles = {head: cycle.heads for cycle in reasoner.cycles for head in cycle.heads} if reasoner else {}
    found: dict[Place, Repetition] = {}
    for head in [*heads, *[entry for entry in exits if entry in cycles or reasoner is None]]:
        measures = reasoner.measures.get(cycles[head]) if reasoner and head in cycles else [] if reasoner else None
        ends: Answer = "proved" if measures is not None or proof.ends == "proved" else "unknown"
        if proof.endless and proof.endless.place == head.place:
            ends = "fails"
        invariants = _spelt(head, facts)
        invariants += [f"on return, {text}" for text in _spelt(exits[head], facts)] if head in exits else []
        new = Repetition(
            head.place,
            "loop" if head.kind == "loop" else "recursion",
            tuple(invariants),
            _measure(head, measures),
            ends,
            "no measure was found that falls each time" if ends == "unknown" else "",
        )
        old = found.get(head.place, new)
        found[head.place] = new._replace(
            invariants=tuple([each for each in dict.fromkeys(new.invariants) if each in old.invariants]),
            measure=new.measure if new.measure == old.measure else "",
            ends=new.ends if old.ends == "proved" else old.ends,
        )
    return tuple(sorted(found.values()))


def _spelt(head: Head, known: Facts) -> list[str]:
    """Two bounds that meet are one equation."""
    facts = known.get(head, [])

    def tightest(fact: Term) -> Term:
        meets = fact.op == "<=0" and not_positive(scaled(fact.args[0], -1)) in facts
        return is_zero(fact.args[0]) if meets else fact

    texts = {spell(tightest(fact), head.names) for fact in facts}
    return sorted([text for text in texts if text is not None], key=lambda text: (len(text), text))


def _measure(head: Head, measures: list[Measure] | None) -> str:
    texts = [spell(measure[head], head.names) for measure in measures or []]
    return "" if None in texts else ", then ".join([text for text in texts if text is not None])


def notes_on(proof: Proof, attempt: Attempt | None) -> list[str]:
    if attempt is not None and attempt.vacuous:
        return [VACUOUS]
    notes = []
    if proof.verdict == "unknown" and attempt is not None:
        if attempt.reasoner.scopes:
            notes.append(
                "a yoke on a variable of the loop, or on a recursive function's result, can state what is missing"
            )
        else:
            notes.append("narrower yokes on the parameters may help, such as `integer` or bounds")
    if proof.ends == "unknown" and attempt is not None:
        notes.append("a counter that must stay below a bound, tested with `<` and not `<>`, shows that a loop ends")
    return notes
