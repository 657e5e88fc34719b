"""The order in which the techniques are tried on one subject: the cheapest first, each with its share of the steps."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.prover.attempt import Attempt
from lingua_core.prover.experiments import LONG_RUN, SHORT_RUN, Experiments
from lingua_core.prover.guessing.guesser import InvariantKinds

Technique = Callable[[Attempt], None]
Condition = Callable[[Attempt], bool]

_STEPS_IN_ALL = 28_000_000  # for the verdict and the ending
_STEPS_FOR_THE_ENDING = 5_000_000  # once the verdict is known
_STEPS_FOR_OVERFLOW = 1_200_000


class Stage(NamedTuple):
    """One technique, with its share of the steps. It is run if all its conditions hold."""

    name: str
    steps: int
    technique: Technique
    conditions: tuple[Condition, ...] = ()


def _verdict_is_open(attempt: Attempt) -> bool:
    return attempt.answers.is_open("error")


def _overflow_is_open(attempt: Attempt) -> bool:
    return attempt.answers.is_open("overflow")


def _has_open_places(attempt: Attempt) -> bool:
    """Each obligation and each loop gets its own answer, even where a run has already failed."""
    return bool(attempt.reasoner.open or attempt.ending_reasoner.open_cycles)


def _is_annotated(attempt: Attempt) -> bool:
    reasoner = attempt.reasoner
    return any(head.has_measure for head in reasoner.scopes) or any(goal.demand.kind for goal in reasoner.goals)


def _may_guess(attempt: Attempt) -> bool:
    return bool(attempt.reasoner.heads)


def _may_unroll(attempt: Attempt) -> bool:
    return attempt.may_unroll


def _has_tables(attempt: Attempt) -> bool:
    return attempt.reasoner.has_tables


def _is_nonlinear(attempt: Attempt) -> bool:
    return attempt.reasoner.is_nonlinear


def _is_linear(attempt: Attempt) -> bool:
    return not attempt.reasoner.is_nonlinear


def _guessing(name: str, steps: int, kinds: InvariantKinds, *conditions: Condition) -> Stage:
    return Stage(name, steps, lambda attempt: attempt.reasoner.guess(kinds), (_may_guess, *conditions))


def _spacer(name: str, steps: int, options: str) -> Stage:
    def ask(attempt: Attempt) -> None:
        attempt.reasoner.ask_spacer(steps, options)

    steps_to_check_its_answer = 400_000
    return Stage(name, steps + steps_to_check_its_answer, ask, (_may_guess, _may_unroll, _verdict_is_open))


def _running(name: str, steps: int, experiment: Callable[[Experiments], None], *conditions: Condition) -> Stage:
    def run(attempt: Attempt) -> None:
        if attempt.experiments:
            experiment(attempt.experiments)

    return Stage(name, steps, run, conditions)


def _sample_runs(attempt: Attempt) -> None:
    attempt.sample_runs(attempt.reasoner)


def _try_suspects(attempt: Attempt) -> None:
    if attempt.experiments:
        attempt.experiments.try_suspects(attempt.reasoner, "error")


OPENING = (
    Stage("allowed arguments", 400_000, Attempt.find_arguments),
    Stage("what is written", 12_000_000, Attempt.use_what_is_written, (_is_annotated,)),
    Stage("callees by themselves", 10_000_000, Attempt.prove_callees, (_has_open_places,)),
    Stage("sample states", 200_000, _sample_runs, (_may_guess, _has_open_places)),
    _guessing("plain invariants", 4_000_000, InvariantKinds(), _has_open_places),
    Stage("conclusions", 0, Attempt.conclude),
)

SEARCH = (
    Stage("suspects", 800_000, _try_suspects),
    _running("drawn arguments", 600_000, lambda experiments: experiments.draw(200, SHORT_RUN)),
    Stage("invariants from the goals", 10_000_000, Attempt.derive, (_may_guess, _verdict_is_open)),
    Stage("a few rounds", 1_600_000, lambda attempt: attempt.unroll(1, 3)),
    _running("all arguments", 1_000_000, lambda experiments: experiments.run_all("error", "endless"), _may_unroll),
    _guessing("sums and multiples", 2_000_000, InvariantKinds(wide=True)),
    _guessing("polynomials", 7_000_000, InvariantKinds(polynomial=True), _is_nonlinear),
    _guessing("elements", 11_000_000, InvariantKinds(elements=True), _has_tables, _verdict_is_open),
    _spacer("Spacer, with global guidance", 800_000, "(set-option :fp.spacer.global true)"),
    _guessing("case splits", 4_000_000, InvariantKinds(guarded=True)),
    Stage("all lemmas", 3_000_000, Attempt.settle_exactly, (_verdict_is_open,)),
    _guessing("bounds by products", 4_000_000, InvariantKinds(products=True), _is_nonlinear),
    Stage("many rounds", 2_000_000, lambda attempt: attempt.unroll(6, 12, 24)),
    _running("long runs", 1_200_000, lambda experiments: experiments.draw(100, LONG_RUN)),
    _spacer("Spacer", 2_000_000, ""),
    _guessing("hidden polynomials", 4_000_000, InvariantKinds(polynomial=True), _is_linear, _verdict_is_open),
    _guessing("elements by cases", 4_000_000, InvariantKinds(elements=True, guarded=True), _has_tables),
    _guessing("multiples by cases", 4_000_000, InvariantKinds(wide=True, guarded=True)),
)

OVERFLOW = (
    _running("huge arguments", 100_000, Experiments.draw_huge, _overflow_is_open),
    Stage("bounds", _STEPS_FOR_OVERFLOW, Attempt.settle_overflow, (_overflow_is_open,)),
    _running("all arguments", _STEPS_FOR_OVERFLOW, lambda experiments: experiments.run_all("overflow"), _may_unroll),
)


def settle_verdict_and_ending(attempt: Attempt, progress: Callable[[], None] = lambda: None) -> None:
    """`progress` is called whenever more may be known."""
    budget = attempt.budget
    with budget.share(_STEPS_IN_ALL):
        for stage in OPENING:
            _run(stage, attempt)
        progress()
        verdict_known_at = budget.spent
        for stage in SEARCH:
            if _verdict_is_open(attempt):
                verdict_known_at = budget.spent
            has_patience = budget.spent - verdict_known_at <= _STEPS_FOR_THE_ENDING * budget.effort
            if not (has_patience and attempt.answers.is_open("error", "endless")):
                break
            facts = attempt.reasoner.facts
            _run(stage, attempt)
            if attempt.reasoner.facts is not facts:
                attempt.conclude()
            progress()


def settle_overflow(attempt: Attempt) -> None:
    with attempt.budget.share(_STEPS_FOR_OVERFLOW):
        for stage in OVERFLOW:
            _run(stage, attempt)


def _run(stage: Stage, attempt: Attempt) -> None:
    if all(condition(attempt) for condition in stage.conditions):
        with attempt.budget.share(stage.steps):
            stage.technique(attempt)
