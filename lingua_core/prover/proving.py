"""From an excerpt to its `Proof`: it translates the subject, has the schedule carried out, and reports."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.prover import schedule
from lingua_core.prover.answers import Answers
from lingua_core.prover.attempt import Attempt
from lingua_core.prover.budget import Budget
from lingua_core.prover.experiments import LONGEST_RUN, SHORT_RUN
from lingua_core.prover.explaining import notes_on, obligations_of, repetitions_of
from lingua_core.prover.guessing.hints import constants_of
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic.terms import WORD, subterms
from lingua_core.prover.logic.values import Unsupported, variables_for
from lingua_core.prover.results import Options, Place, Proof
from lingua_core.prover.solving.backend import Backend, Engine
from lingua_core.prover.solving.invariants import Facts
from lingua_core.prover.subjects import Excerpt
from lingua_core.prover.translation.entry import Translation, translate
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.prover.trials.runs import Runner
from lingua_core.prover.trials.search import Search
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import File, Loop, Routine
from lingua_core.syntax.tree.shapes import all_items

_LOCAL = "it is declared inside another, so no call of it can be run: the one around it answers for its own calls"
_STEPS_FOR_FIRST_RUNS = 300_000
_STEPS_FOR_THE_MAIN_RUN = 2_400_000
_STEPS_FOR_THE_GRAPH = 4_000_000
_STEPS_FOR_TRYING_OUT = 4_000_000
_STEPS_FOR_EXPLAINING = 3_000_000


def prove(
    excerpt: Excerpt, options: Options, new_backend: Callable[[], Backend], progress: Callable[[Proof], None]
) -> Proof:
    """`progress` is told what is known so far, in case the rest never comes."""
    root = parse(excerpt.text).root
    engine = Engine(Budget(options.effort), new_backend)
    try:
        return Proving(root, nest_of(root, excerpt.name_start), options, engine).finish(progress)
    except AbstractError as error:
        return Proof(notes=(f"no call can be made, as a declaration of the file fails: {error.message}",))
    except Unsupported as reason:
        return Proof(notes=(str(reason),))


def nest_of(root: File, name_start: int | None) -> list[Routine]:
    """The routine whose name starts there, after those around it. The main program has none."""
    if name_start is None:
        return []
    return [item for item in all_items(root) if isinstance(item, Routine) and item.start < name_start < item.end]


def _loops_left_as_written(root: File, options: Options) -> set[Place]:
    """Each is placed at its `while`."""
    if not options.as_written:
        return set()
    items = list(all_items(root))
    exempt = [item for item in items if isinstance(item, Routine) and item.name.text in options.exempt]
    loops = [item for item in items if isinstance(item, Loop)]
    return {
        Place(loop.opener.start, loop.opener.end)
        for loop in loops
        if not any(routine.start < loop.start < routine.end for routine in exempt)
    }


class Proving:
    """The proof of one subject, which is the last of its `nest`."""

    def __init__(self, root: File, nest: list[Routine], options: Options, engine: Engine) -> None:
        self.attempt: Attempt | None = None
        self._options = options
        self._engine = engine
        self._is_main = not nest
        self._as_written = _loops_left_as_written(root, options)
        self._notes: list[str] = []
        runner = Runner(root, nest[0] if nest else None, engine.budget)
        for body in runner.bodies:
            variables_for(body, "", "")  # refuses a type whose values would be too large even to draw
        self._has_arguments = bool(runner.bodies)
        self._translation = self._translate(root, nest)
        self._search: Search | None = None
        if len(nest) > 1:
            self._notes.append(_LOCAL)
        else:
            self._search = Search(runner, self._drawing(), engine.budget)
        self._answers = Answers(self._search.failures if self._search else {})

    def _translate(self, root: File, nest: list[Routine]) -> Translation | None:
        try:
            return translate(root, nest)
        except Unsupported as reason:
            self._notes.append(f"it was only tried out, since {reason}")
            return None

    def _drawing(self) -> Drawing:
        if self._translation is None:
            return Drawing((), ())
        ir = self._translation.ir
        words = [term.data for term in subterms(ir.terms()) if term.op == "constant" and term.sort == WORD]
        return Drawing(constants_of(ir), words)

    def _may_help(self, head: Head) -> bool:
        return head.place not in self._as_written

    def finish(self, progress: Callable[[Proof], None]) -> Proof:
        budget = self._engine.budget
        self._run_first()
        progress(self._proof({}))
        if self._is_main and not self._answers.is_open("error", "endless"):
            return self._proof({})
        attempt = self.attempt = self._begin_attempt()
        if attempt is None:
            self._try_out()
            return self._proof({})
        schedule.settle_verdict_and_ending(attempt, lambda: progress(self._proof({})))
        if self._options.overflow:
            schedule.settle_overflow(attempt)
        facts: Facts = {}
        if self._options.explain:
            progress(self._proof({}))
            with budget.share(_STEPS_FOR_EXPLAINING):
                facts = attempt.reasoner.needed_facts()
        return self._proof(facts)

    def _run_first(self) -> None:
        """A few runs find most failures. With no arguments there is only one run, and it settles all."""
        budget = self._engine.budget
        if self._search is None:
            return
        if self._has_arguments:
            with budget.share(_STEPS_FOR_FIRST_RUNS):
                self._search.draw(30, "small", SHORT_RUN)
            return
        with budget.share(_STEPS_FOR_THE_MAIN_RUN):
            ending = self._search.try_out([], LONGEST_RUN * self._options.effort).ending
            if ending != "unfinished" and not self._as_written:
                self._answers.rule_out_all_but({ending})

    def _begin_attempt(self) -> Attempt | None:
        if self._translation is None:
            return None
        with self._engine.budget.share(_STEPS_FOR_THE_GRAPH):
            return Attempt(self._translation, self._search, self._engine, self._answers, self._may_help)
        self._notes.append("it is too long for this effort")
        return None

    def _try_out(self) -> None:
        """All that can be done where nothing can be proved."""
        if self._search is not None and self._has_arguments:
            with self._engine.budget.share(_STEPS_FOR_TRYING_OUT):
                self._search.draw(500, "edges", SHORT_RUN, ["error"])
                self._search.draw(24, "huge", SHORT_RUN, ["overflow"])

    def _proof(self, facts: Facts) -> Proof:
        answers = self._answers
        proof = Proof(
            verdict=answers.answer("error"),
            ends=answers.answer("endless"),
            overflow=answers.answer("overflow"),
            failure=answers.failure("error"),
            endless=answers.failure("endless"),
            overflowing=answers.failure("overflow"),
            vacuous=self.attempt is not None and self.attempt.vacuous,
        )
        if self._translation is not None:
            proof = proof._replace(
                obligations=obligations_of(self._translation.ir, self.attempt, proof),
                repetitions=repetitions_of(self._translation.ir, self.attempt, facts, proof),
            )
        notes = self._notes if answers.is_open("error", "endless") else []
        return proof._replace(notes=(*notes, *notes_on(proof, self.attempt)))
