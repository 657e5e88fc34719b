"""From an excerpt to its `Proof`: it translates the subject, has the schedule carried out, and reports."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial

from lingua_core.prover import schedule
from lingua_core.prover.answers import Answers
from lingua_core.prover.attempt import Attempt
from lingua_core.prover.budget import Budget
from lingua_core.prover.experiments import LONGEST_RUN, SHORT_RUN
from lingua_core.prover.explaining.advice import notes_on, with_advice
from lingua_core.prover.explaining.conditions import Conditions
from lingua_core.prover.explaining.needs import needed_facts
from lingua_core.prover.explaining.repetitions import repetitions_of
from lingua_core.prover.explaining.states import StateSearch
from lingua_core.prover.guessing.hints import constants_of, words_of
from lingua_core.prover.ir.statements import Head, Repeat
from lingua_core.prover.logic.values import Unsupported, variables_for
from lingua_core.prover.results import Options, Place, Proof
from lingua_core.prover.solving.backend import Backend, Engine
from lingua_core.prover.solving.invariants import Facts
from lingua_core.prover.subjects import Excerpt
from lingua_core.prover.translation.builder import place_of
from lingua_core.prover.translation.entry import Translation, translate
from lingua_core.prover.trials.data import Datum
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.prover.trials.fitting import Fitter
from lingua_core.prover.trials.runs import Ending, Runner
from lingua_core.prover.trials.search import Search
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import File, Routine
from lingua_core.syntax.tree.shapes import all_items

_LOCAL = "it is declared inside another, so no call of it can be run: the one around it answers for its own calls"
_STEPS_FOR_FIRST_RUNS = 300_000
_STEPS_FOR_THE_MAIN_RUN = 2_400_000
_STEPS_FOR_THE_GRAPH = 4_000_000
_STEPS_FOR_TRYING_OUT = 4_000_000
_STEPS_FOR_UNFINISHED_CALLS = 1_000_000
_LONG_ENOUGH_RUN = 100_000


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
    finally:
        engine.close()


def nest_of(root: File, name_start: int | None) -> list[Routine]:
    """The routine whose name starts there, after those around it. The main program has none."""
    if name_start is None:
        return []
    return [item for item in all_items(root) if isinstance(item, Routine) and item.start < name_start < item.end]


class Proving:
    """The proof of one subject, which is the last of its `nest`.

    When `writing`, it finds what the loops lack as written. `waiting` are the names of the callers that wait for it.
    """

    def __init__(
        self,
        root: File,
        nest: list[Routine],
        options: Options,
        engine: Engine,
        *,
        writing: bool = False,
        waiting: tuple[Place, ...] = (),
    ) -> None:
        self.attempt: Attempt | None = None
        self._root = root
        self._nest = nest
        self._options = options
        self._engine = engine
        self._writing = writing
        self._waiting = (*waiting, *[place_of(routine.name) for routine in nest])
        self._notes: list[str] = []
        runner = self._runner = Runner(root, nest[0] if nest else None, engine.budget)
        for body in runner.bodies:
            variables_for(body, "", "")  # refuses a type whose values would be too large even to draw
        self._has_arguments = bool(runner.bodies)
        self._translation = self._translate()
        self._conditions = Conditions(self._translation.ir) if self._translation else None
        self._search: Search | None = None
        if len(nest) > 1:
            self._notes.append(_LOCAL)
        else:
            self._search = self._new_search(runner)
        self.answers = Answers(self._search.failures if self._search else {})

    def _translate(self) -> Translation | None:
        try:
            return translate(self._root, self._nest, self._options.as_written, self._options.exempt)
        except Unsupported as reason:
            self._notes.append(f"it was only tried out, since {reason}")
            return None

    def _new_search(self, runner: Runner) -> Search:
        translation = self._translation
        budget = self._engine.budget
        if translation is None:
            return Search(runner, Drawing((), ()), budget)
        drawing = Drawing(constants_of(translation.ir), words_of(translation.ir))
        return Search(runner, drawing, budget, Fitter(translation.arguments, translation.precondition, drawing, budget))

    def loops(self) -> list[Head]:
        """Those of the subject and its callees."""
        statements = self._translation.ir.statements() if self._translation else []
        return [each.head for each in statements if isinstance(each, Repeat)]

    def is_proved(self, steps: int | None = None) -> bool:
        """Settles the verdict and the ending, in at most so many steps, and tells whether both are proved."""
        with nullcontext() if steps is None else self._engine.budget.share(steps):
            self._settle(lambda: None)
        return self.answers.is_proved("error") and self.answers.is_proved("endless")

    def finish(self, progress: Callable[[Proof], None] = lambda _: None) -> Proof:
        self._settle(lambda: progress(self._proof()))
        attempt = self.attempt
        unfinished = self._unfinished_call()
        if attempt is None:
            return self._proof()._replace(unfinished=unfinished, tried=self._clean_calls())
        if self._options.overflow:
            schedule.settle_overflow(attempt)
            progress(self._proof())
        facts = needed_facts(attempt) if self._options.explain else None
        proof = self._proof(facts, StateSearch(attempt.reasoner, self._engine))
        return proof._replace(unfinished=unfinished, tried=self._clean_calls())

    def _calls_that_are(self, ending: Ending) -> list[list[Datum]]:
        """With no steps to spend, the search only tells how each has ended."""
        search = self._search
        return [each for each in search.accepted if search.try_out(each, 0).ending == ending] if search else []

    def _clean_calls(self) -> int:
        return len(self._calls_that_are("clean"))

    def _unfinished_call(self) -> str:
        """The shortest call that does not finish even in a long run, where it is unknown whether all end."""
        if self._search is None or not self.answers.is_open("endless"):
            return ""
        calls = sorted(self._calls_that_are("unfinished"), key=lambda each: len(self._runner.call_text(each)))
        with self._engine.budget.share(_STEPS_FOR_UNFINISHED_CALLS):
            for arguments in calls:
                if self._search.try_out(arguments, _LONG_ENOUGH_RUN).ending == "unfinished":
                    return self._runner.call_text(arguments)
        return ""

    def _settle(self, progress: Callable[[], None]) -> None:
        self._run_first()
        progress()
        if not self._nest and not self.answers.is_open("error", "endless"):
            return
        self.attempt = self._begin_attempt()
        if self.attempt is None:
            self._try_out()
        else:
            schedule.settle_verdict_and_ending(self.attempt, progress)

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
            if ending != "unfinished" and self._may_prove_by_running():
                self.answers.rule_out_all_but({ending})

    def _may_prove_by_running(self) -> bool:
        if self._translation is None:
            return not self._options.as_written
        return not any(head.as_written for head in self.loops())

    def _begin_attempt(self) -> Attempt | None:
        if self._translation is None:
            return None
        answers_of = partial(_answers_of_callee, self._root, self._options, self._engine, self._waiting)
        with self._engine.budget.share(_STEPS_FOR_THE_GRAPH):
            return Attempt(
                self._translation, self._search, self._engine, self.answers, answers_of, writing=self._writing
            )
        self._notes.append("it is too long for this effort")
        return None

    def _try_out(self) -> None:
        """All that can be done where nothing can be proved."""
        if self._search is not None and self._has_arguments:
            with self._engine.budget.share(_STEPS_FOR_TRYING_OUT):
                self._search.draw(500, "edges", SHORT_RUN, ["error"])
                self._search.draw(24, "huge", SHORT_RUN, ["overflow"])

    def _proof(self, facts: Facts | None = None, states: StateSearch | None = None) -> Proof:
        answers = self.answers
        proof = Proof(
            verdict=answers.answer("error"),
            ends=answers.answer("endless"),
            overflow=answers.answer("overflow"),
            failure=with_advice(answers.failure("error"), self._root),
            endless=answers.failure("endless"),
            overflowing=answers.failure("overflow"),
            vacuous=self.attempt is not None and self.attempt.vacuous,
            lacks_annotations=self._lacks_annotations(),
        )
        if self._translation is not None and self._conditions is not None:
            subject = place_of(self._nest[-1] if self._nest else self._root)
            proof = proof._replace(
                obligations=self._conditions.answered(self.attempt, proof, states),
                repetitions=repetitions_of(self._translation.ir, subject, self.attempt, facts or {}, proof),
            )
        notes = self._notes if answers.is_open("error", "endless") else []
        return proof._replace(notes=(*notes, *notes_on(proof, self.attempt)))

    def _lacks_annotations(self) -> bool:
        loops = [head for head in self.loops() if not head.as_written]
        was_helped = self.attempt is None or self.attempt.needs_help
        return bool(loops) and (was_helped or not all(head.has_measure for head in loops))


def _answers_of_callee(
    root: File, options: Options, engine: Engine, waiting: tuple[Place, ...], name: Place
) -> Answers:
    """Proves a callee by itself. A caller that is `waiting` for this proof can have no part in it."""
    if name not in waiting:
        with suppress(AbstractError, Unsupported):
            callee = Proving(root, nest_of(root, name.start), options, engine, waiting=waiting)
            callee.is_proved()
            return callee.answers
    return Answers({})
