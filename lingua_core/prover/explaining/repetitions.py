"""What is said of each loop and recursion: whether it ends, and the invariants and measure that were found."""

from __future__ import annotations

from lingua_core.prover.attempt import Attempt
from lingua_core.prover.ir.statements import Head, IrProgram, Repeat, Statement, walk
from lingua_core.prover.logic.arithmetic import is_zero, not_positive, scaled
from lingua_core.prover.logic.spelling import spell
from lingua_core.prover.logic.terms import LogicTerm
from lingua_core.prover.results import Answer, Failure, Place, Proof, Repetition
from lingua_core.prover.solving.invariants import Facts
from lingua_core.prover.solving.reasoner import Reasoner


def repetitions_of(
    ir: IrProgram, subject: Place, attempt: Attempt | None, facts: Facts, proof: Proof
) -> tuple[Repetition, ...]:
    """A loop that was copied into several callers has one entry, with what all its copies share."""
    reasoner = attempt.ending_reasoner if attempt else None
    bodies = {each.head: each.body for each in ir.statements() if isinstance(each, Repeat)}
    exits = {}
    for key, routine in ir.routines.items():
        if key in ir.routines_run_by(routine.body):
            bodies[routine.entry] = routine.body
            exits[routine.entry] = routine.exit
    unending = {head for cycle in reasoner.open_cycles for head in cycle.heads} if reasoner else set(bodies)
    found: dict[Place, Repetition] = {}
    for head, body in bodies.items():
        ends: Answer = "unknown"
        if proof.endless and _is_stuck_in(head, proof.endless):
            ends = "fails"
        elif proof.ends == "proved" or unending.isdisjoint([head, *_heads_within(ir, body)]):
            ends = "proved"
        invariants = texts_of(head, facts.get(head, []))
        if head in exits:
            invariants += [f"on return, {text}" for text in texts_of(exits[head], facts.get(exits[head], []))]
        repetition = Repetition(
            head.place,
            "loop" if head.kind == "loop" else "recursion",
            tuple(invariants),
            measure_of(head, reasoner) if reasoner else "",
            ends,
            _why_it_may_not_end(head) if reasoner and ends == "unknown" and head in unending else "",
            is_in_callee=not subject.holds(head.place),
        )
        found[head.place] = _shared(found.get(head.place, repetition), repetition)
    return tuple(sorted(found.values()))


def _heads_within(ir: IrProgram, body: list[Statement]) -> list[Head]:
    """Those of all the loops and routines that a run of the body may enter."""
    routines = [ir.routines[key] for key in ir.routines_run_by(body)]
    statements = [each for block in (body, *[routine.body for routine in routines]) for each in walk(block)]
    return [each.head for each in statements if isinstance(each, Repeat)] + [routine.entry for routine in routines]


def _is_stuck_in(head: Head, endless: Failure) -> bool:
    if head.kind != "loop":
        return endless.place == head.place
    return any(head.extent.holds(place) for place in (endless.place, *endless.calls))


def _why_it_may_not_end(head: Head) -> str:
    if head.as_written:
        return "it has no `decreases`"
    if head.kind == "loop":
        return "no measure was found that falls each time; write one after `decreases`"
    return "no measure of its arguments was found that falls with each call"


def _shared(one: Repetition, other: Repetition) -> Repetition:
    return one._replace(
        invariants=tuple([each for each in one.invariants if each in other.invariants]),
        measure=one.measure if one.measure == other.measure else "",
        ends=other.ends if one.ends == "proved" else one.ends,
        reason=one.reason or other.reason,
    )


def tightened(facts: list[LogicTerm]) -> list[LogicTerm]:
    """Two bounds that meet are one equation."""

    def tightest(fact: LogicTerm) -> LogicTerm:
        meets = fact.op == "<=0" and not_positive(scaled(fact.args[0], -1)) in facts
        return is_zero(fact.args[0]) if meets else fact

    return list(dict.fromkeys(map(tightest, facts)))


def texts_of(head: Head, facts: list[LogicTerm]) -> list[str]:
    """Those that can be said at the head's line, the shortest first."""
    texts = {spell(fact, head.names) for fact in tightened(facts)}
    return sorted([text for text in texts if text is not None], key=lambda text: (len(text), text))


def measure_of(head: Head, reasoner: Reasoner) -> str:
    """As it would follow `decreases`. It is empty if none was found, or it cannot be said at the head's line."""
    measures = next((found for heads, found in reasoner.measures.items() if head in heads), [])
    texts = [spell(measure[head], head.names) for measure in measures]
    return "" if None in texts else ", ".join([text for text in texts if text is not None])
