"""Finds the clauses that a proof needs, and checks the text that has them before it is offered."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from lingua_core.prover.annotating.draft import Addition, Draft, loops_of
from lingua_core.prover.budget import Budget
from lingua_core.prover.explaining.needs import needed_facts
from lingua_core.prover.explaining.repetitions import measure_of, tightened
from lingua_core.prover.ir.statements import Head, IrProgram, Repeat
from lingua_core.prover.logic.spelling import spell
from lingua_core.prover.logic.terms import NUMBER, WHOLE, LogicTerm, Sort
from lingua_core.prover.logic.values import Unsupported
from lingua_core.prover.proving import Proving, nest_of
from lingua_core.prover.results import Annotation, Options, Place, Proof
from lingua_core.prover.solving.backend import Backend, Engine
from lingua_core.prover.subjects import Excerpt
from lingua_core.prover.translation.entry import translate
from lingua_core.syntax.tree.contents import assigned_names
from lingua_core.syntax.tree.items import Routine
from lingua_core.syntax.tree.shapes import all_items

_STEPS_FOR_A_GLANCE = 2_000_000
_NOT_FOUND = "the proof rests on something that no `invariant` or `decreases` was found to say"
_NOT_PROVED = "the invariants that were found did not prove it as written"


class Obstacle(Exception):
    """Why a proof cannot be written down."""


def annotate(excerpt: Excerpt, effort: int, new_backend: Callable[[], Backend]) -> Annotation:
    """For a subject that is proved. There are no edits and no obstacle if it is proved as it is written."""
    engine = Engine(Budget(effort), new_backend)
    try:
        return Annotation(_Annotator(excerpt, effort, engine).checked_draft().edits)
    except (Obstacle, Unsupported) as obstacle:
        return Annotation(obstacle=str(obstacle))
    finally:
        engine.close()


class _Annotator:
    """The work on one excerpt. A routine is known by where its name starts in the excerpt, the main program as None."""

    def __init__(self, excerpt: Excerpt, effort: int, engine: Engine) -> None:
        self._subject = excerpt.name_start
        self._options = Options(effort, explain=False, overflow=False)
        self._engine = engine
        self._empty = Draft(excerpt)
        root = self._empty.parsed.root
        self._loops = loops_of(root)
        self._routines = [item for item in all_items(root) if isinstance(item, Routine)]

    def checked_draft(self) -> Draft:
        draft = self._empty
        if self._is_proved_as_written(draft, self._subject, at_a_glance=True):
            return draft
        # A callee's invariants must hold whoever calls it, so they come from its own proof where it has one.
        for callee in self._callees():
            if any(callee.start < loop.start < callee.end for loop in self._loops):
                with suppress(Obstacle, Unsupported):
                    draft = self._completed(draft, callee.name.start)
        return self._completed(draft, self._subject)

    def _callees(self) -> list[Routine]:
        nest = nest_of(self._empty.parsed.root, self._subject)
        return [each for each in self._routines if each not in nest]

    def _proving(self, draft: Draft, subject: int | None, options: Options, *, writing: bool = False) -> Proving:
        root = draft.parsed.root
        nest = nest_of(root, None if subject is None else draft.moved(subject))
        return Proving(root, nest, options, self._engine, writing=writing)

    def _is_proved_as_written(self, draft: Draft, subject: int | None, *, at_a_glance: bool = False) -> bool:
        """Where "no" is likely, and only costs a needless clause, it is judged `at_a_glance`."""
        if draft.parsed.errors:
            return False
        proving = self._proving(draft, subject, self._options._replace(as_written=True))
        if not all(head.has_measure for head in proving.loops()):
            return False
        return proving.is_proved(_STEPS_FOR_A_GLANCE if at_a_glance else None)

    def _completed(self, draft: Draft, subject: int | None) -> Draft:
        """The draft, with what else the subject needs."""
        if draft.additions and self._is_proved_as_written(draft, subject, at_a_glance=True):
            return draft
        wholeness = [each for each in self._wholeness(draft, subject) if each not in draft.additions]
        completed = draft.with_additions([*draft.additions, *wholeness])
        completed = completed.with_additions([*completed.additions, *self._found_clauses(completed, subject)])
        if not self._is_proved_as_written(completed, subject):
            raise Obstacle(_NOT_PROVED)
        for addition in wholeness:
            shorter = completed.with_additions([each for each in completed.additions if each != addition])
            if self._is_proved_as_written(shorter, subject, at_a_glance=True):
                completed = shorter
        self._demand_truth_in_callees(
            completed, subject, [each for each in completed.additions if each not in draft.additions]
        )
        return completed

    def _wholeness(self, draft: Draft, subject: int | None) -> list[Addition]:
        """That a variable is whole goes without saying, except as written."""
        root = draft.parsed.root
        nest = nest_of(root, None if subject is None else draft.moved(subject))
        helped = _sorts_at_loops(translate(root, nest).ir)
        found = []
        ir = translate(root, nest, as_written=True).ir
        for (place, name), sort in _sorts_at_loops(ir).items():
            if sort == NUMBER and helped.get((place, name)) == WHOLE and _is_assigned_in(draft, place, name):
                found.append(Addition(_number_of(draft, place), "invariant", f"whole({name})", plain=True))
        return found

    def _found_clauses(self, draft: Draft, subject: int | None) -> list[Addition]:
        proving = self._proving(draft, subject, self._options._replace(as_written=True), writing=True)
        attempt = proving.attempt if proving.is_proved() else None
        facts = needed_facts(attempt) if attempt else None
        if attempt is None or facts is None:
            raise Obstacle(_NOT_FOUND)
        found = []
        for head in [each for each in attempt.reasoner.scopes if each.kind == "loop"]:
            number = _number_of(draft, head.place)
            found += _invariants(number, head, facts.get(head, []))
            if not head.has_measure and all(each[:2] != (number, "decreases") for each in found):
                found.append(Addition(number, "decreases", measure_of(head, attempt.ending_reasoner) or "0"))
        return found

    def _demand_truth_in_callees(self, draft: Draft, subject: int | None, additions: list[Addition]) -> None:
        """A clause in a callee is also tested in the calls that others make, so it must hold in all of them."""
        starts = [self._loops[each.loop].start for each in additions]
        for routine in self._routines:
            is_own = subject is not None and self._is_within(routine, subject)
            if is_own or not any(routine.start < start < routine.end for start in starts):
                continue
            proof = self._proving(draft, routine.name.start, self._options).finish()
            if not _covers(proof, draft):
                raise Obstacle(
                    f"it needs an invariant in `{routine.name.text}` that may not hold when others call that"
                )

    def _is_within(self, routine: Routine, subject: int) -> bool:
        """Whether it is the subject, is declared in it, or has it inside."""
        own = next(each for each in self._routines if each.name.start == subject)
        return own.start <= routine.start < own.end or routine.start <= own.start < routine.end


def _covers(proof: Proof, draft: Draft) -> bool:
    """Whether the proof shows that no addition fails."""
    added = [each for each in proof.obligations if draft.is_new(each.place)]
    return bool(added) and all(each.answer == "proved" for each in added)


def _sorts_at_loops(ir: IrProgram) -> dict[tuple[Place, str], Sort]:
    heads = [each.head for each in ir.statements() if isinstance(each, Repeat)]
    return {
        (head.place, name): value.term.sort
        for head in heads
        for name, value in head.names.values.items()
        if value.body.kind == "number"
    }


def _number_of(draft: Draft, place: Place) -> int:
    """Of the loop whose `while` is there."""
    return [loop.start for loop in loops_of(draft.parsed.root)].index(place.start)


def _is_assigned_in(draft: Draft, place: Place, name: str) -> bool:
    loop = loops_of(draft.parsed.root)[_number_of(draft, place)]
    return any(each.text == name for item in all_items(loop) for each in assigned_names(item))


def _invariants(number: int, head: Head, facts: list[LogicTerm]) -> list[Addition]:
    found = []
    for fact in tightened(facts):
        is_plain = not fact.quantified and fact.op != "or"
        if (text := spell(fact, head.names)) is not None:
            found.append(Addition(number, "invariant", text, is_plain))
    return sorted(found, key=lambda each: (len(each.text), each.text))
