"""From an excerpt to its `Proof`. This runs in a worker."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.prover.attempt import LONGEST_RUN, SHORT_RUN, Attempt
from lingua_core.prover.budget import Budget
from lingua_core.prover.explaining import notes_on, obligations_of, repetitions_of
from lingua_core.prover.guessing.hints import constants_of
from lingua_core.prover.logic.terms import WORD, subterms
from lingua_core.prover.logic.values import Unsupported, variables_for
from lingua_core.prover.results import Answer, Proof
from lingua_core.prover.solving.invariants import Facts
from lingua_core.prover.subjects import Excerpt
from lingua_core.prover.translation.entry import Translation, translate
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.prover.trials.runs import Ending, Runner
from lingua_core.prover.trials.search import Search
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import File, Routine
from lingua_core.syntax.tree.shapes import all_items

_ENDINGS: tuple[Ending, ...] = ("error", "endless", "overflow")
_LOCAL = "it is declared inside another, so no call of it can be run: the one around it answers for its own calls"


def prove(
    excerpt: Excerpt, effort: int = 1, *, explain: bool = True, progress: Callable[[Proof], None] = lambda _: None
) -> Proof:
    """`progress` is told what is known so far, in case the rest never comes."""
    root = parse(excerpt.text).root
    routines = [item for item in all_items(root) if isinstance(item, Routine)]
    nest = [each for each in routines if excerpt.name_start is not None and each.start < excerpt.name_start < each.end]
    try:
        return _Proving(root, nest, Budget(effort)).finish(explain, progress)
    except AbstractError as error:
        return Proof(notes=(f"no call can be made, as a declaration of the file fails: {error.message}",))
    except Unsupported as reason:
        return Proof(notes=(str(reason),))


class _Proving:
    def __init__(self, root: File, nest: list[Routine], budget: Budget) -> None:
        self._budget, self._is_main = budget, not nest
        self._notes: list[str] = []
        self._settled: set[Ending] = set()
        self._attempt: Attempt | None = None
        self._translation: Translation | None = None
        self._search: Search | None = None
        runner = Runner(root, nest[0] if nest else None, budget)
        for body in runner.bodies:
            variables_for(body, "", "")  # refuses a type whose values would be too large even to draw
        drawing = Drawing((), ())
        try:
            self._translation = translate(root, nest)
            ir = self._translation.ir
            words = [term.data for term in subterms(ir.terms()) if term.op == "constant" and term.sort == WORD]
            drawing = Drawing(constants_of(ir), words)
        except Unsupported as reason:
            self._notes.append(f"it was only tried out, since {reason}")
        if len(nest) > 1:
            self._notes.append(_LOCAL)
        else:
            self._search = Search(runner, drawing, budget)
        self._has_arguments = bool(runner.bodies)

    def finish(self, explain: bool, progress: Callable[[Proof], None]) -> Proof:
        budget, search = self._budget, self._search
        with budget.share(1.2):
            if search is not None and self._has_arguments:
                with budget.share(0.15):
                    search.draw(30, "small", SHORT_RUN)
            elif (
                search is not None
                and (ending := search.try_out([], LONGEST_RUN * budget.effort).ending) != "unfinished"
            ):
                self._settled = {each for each in _ENDINGS if each != ending}
        progress(self._proof({}))
        facts: Facts = {}
        if self._translation is not None and not (self._is_main and self._settled):
            with budget.share(2):
                self._attempt = Attempt(self._translation, search, budget)
            if self._attempt is None:
                self._notes.append("it is too long for this effort")
        if (attempt := self._attempt) is not None:
            attempt.settled |= self._settled
            self._settled = attempt.settled
            attempt.prove(lambda: progress(self._proof({})))
            attempt.prove_no_overflow()
            progress(self._proof({}))
            if explain:
                with budget.share(1.5):
                    facts = attempt.reasoner.needed_facts()
        elif search is not None and self._has_arguments:
            with budget.share(2):
                search.draw(500, "edges", SHORT_RUN, ["error"])
                search.draw(24, "huge", SHORT_RUN, ["overflow"])
        return self._proof(facts)

    def _proof(self, facts: Facts) -> Proof:
        failures = self._search.failures if self._search else {}
        # A run that contradicts a proof would be a fault of the prover. The run is the one to believe.
        answers: list[Answer] = [
            "fails" if each in failures else "proved" if each in self._settled else "unknown" for each in _ENDINGS
        ]
        proof = Proof(*answers, *[failures.get(each) for each in _ENDINGS])  # type: ignore[arg-type]
        if self._translation is not None:
            reasoner = self._attempt.reasoner if self._attempt else None
            proof = proof._replace(
                obligations=obligations_of(self._translation.ir, reasoner, proof),
                repetitions=repetitions_of(self._translation.ir, reasoner, facts, proof),
            )
        notes = self._notes if "unknown" in answers[:2] else []
        return proof._replace(notes=(*notes, *notes_on(proof, self._attempt)))
