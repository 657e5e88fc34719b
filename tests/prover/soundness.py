"""Holds the prover to the interpreter. At length, in `tests/`: `python -m prover.soundness SECONDS [FIRST-SEED]`."""

import sys
import time
from collections import Counter
from contextlib import suppress
from itertools import count

from lingua_core.prover import schedule
from lingua_core.prover.answers import QUESTIONS, Answers
from lingua_core.prover.attempt import Attempt
from lingua_core.prover.budget import Budget
from lingua_core.prover.guessing.hints import constants_of
from lingua_core.prover.ir.execution import Ended, Execution, Impossible
from lingua_core.prover.logic.evaluation import Evaluator, TooLong
from lingua_core.prover.logic.values import Unsupported
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.z3_backend import Z3Backend
from lingua_core.prover.subjects import subjects_of
from lingua_core.prover.translation.entry import translate
from lingua_core.prover.trials.data import inputs_of
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.prover.trials.runs import Runner
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import Routine
from lingua_core.syntax.tree.shapes import all_items
from prover.cases import all_cases, excerpt_of
from prover.functions import mutant, random_function
from support.generator import generate

STEPS = 600


def hold(excerpt, counts, effort=0.08):
    """The prover works blind here, with no runs to warn it. Then no run may contradict anything that it proved."""
    root = parse(excerpt.text).root
    nest = [item for item in all_items(root) if isinstance(item, Routine) and item.name.start == excerpt.name_start]
    try:
        runner, translation = Runner(root, nest[0] if nest else None, Budget()), translate(root, nest)
    except (AbstractError, Unsupported):
        counts["left out"] += 1
        return
    attempt = Attempt(translation, None, Engine(Budget(effort), Z3Backend), Answers({}))
    schedule.settle_verdict_and_ending(attempt)
    schedule.settle_overflow(attempt)
    settled = {each for each in QUESTIONS if attempt.answers.is_proved(each)}
    unproved = {goal.demand.code for goal in attempt.reasoner.open}
    drawing, endings, evaluator = Drawing(constants_of(translation.ir), ["m"]), set(), Evaluator()
    for style in (["small"] * 4 + ["edges"] * 3 + ["huge"]) * 12 if runner.bodies else ["small"]:
        arguments = [drawing.fresh(body, style) for body in runner.bodies]
        run, call = runner.run(arguments, STEPS), f"{runner.call_text(arguments)} in\n{excerpt.text}"
        if run.ending == "refused":
            continue
        counts["runs"] += 1
        endings.add(run.ending)
        assert run.ending not in settled, f"a false proof: {run.ending} of {call}"
        assert run.ending != "error" or run.halt.code in unproved, f"a false obligation: {call}"
        if run.ending in ("clean", "error", "overflow") and len(translation.arguments) == len(arguments):
            _follow(translation, arguments, run, attempt.reasoner, evaluator, call)
    counts["subjects"] += 1
    counts["proved"] += "error" in settled
    counts["proved to end"] += "endless" in settled
    counts["failing"] += "error" in endings


def _follow(translation, arguments, run, reasoner, evaluator, call):
    """The form must end as the interpreter did, and each invariant must hold on the way."""
    execution, code = Execution(translation.ir, evaluator), None
    try:
        execution.run(inputs_of(translation.arguments, arguments), 20 * STEPS)
    except Impossible:
        raise AssertionError(f"a false assumption: {call}") from None
    except Ended as end:
        if end.demand is None:
            return
        code = end.demand.code
    assert (code is None) == (run.halt is None), f"the form ends in {code}: {call}"
    # Under a quantifier the form tests one demand after the other, and the interpreter one element after the other.
    assert code is None or code == run.halt.code or run.halt.yoke is not None, f"the form ends in {code}: {call}"
    sliced = Execution(reasoner.ir, evaluator)
    with suppress(Ended, TooLong):
        if run.ending != "overflow":
            sliced.run(inputs_of(translation.arguments, arguments), 20 * STEPS)
    for head, states in sliced.states.items():
        for fact in reasoner.facts.get(head, []):
            with suppress(TooLong):
                assert all(map(evaluator.meaning(fact), states[:5])), f"a false invariant, {fact}: {call}"


def generated(seed):
    return [subject.excerpt() for subject in subjects_of(parse(generate(seed))) if not subject.local]


def functions(seed):
    return [excerpt_of(random_function(seed), "f")]


CASES = [case for case in all_cases() if case.name != "inner"]


def mutants(seed):
    case = CASES[seed * 37 % len(CASES)]
    changed = mutant(excerpt_of(case.text, case.name).text, seed)
    return [subject.excerpt() for subject in subjects_of(parse(changed)) if subject.name == case.name]


def main(seconds, first=0):
    faults = 0
    for source in (functions, generated, mutants):
        counts, end = Counter(), time.process_time() + seconds / 3
        for seed in count(first):
            for excerpt in source(seed):
                try:
                    hold(excerpt, counts)
                except Exception as error:
                    counts["FAULTS"] += 1
                    print(f"{source.__name__} {seed}: {error!r}".replace("\\n", "\n")[:1500], flush=True)
            if time.process_time() > end:
                break
        print(f"{source.__name__}, seeds {first} to {seed}: {dict(counts)}", flush=True)
        faults += counts["FAULTS"]
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
