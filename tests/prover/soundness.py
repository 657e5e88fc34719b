"""Holds the prover to the interpreter. At length, in `tests/`: `python -m prover.soundness SECONDS [FIRST-SEED]`."""

import sys
import time
from collections import Counter
from contextlib import suppress
from itertools import count
from pathlib import Path

from lingua_core.prover import Options, prove, schedule
from lingua_core.prover.answers import QUESTIONS, Answers
from lingua_core.prover.attempt import Attempt
from lingua_core.prover.budget import Budget
from lingua_core.prover.guessing.hints import constants_of
from lingua_core.prover.ir.execution import Ended, Execution, Impossible
from lingua_core.prover.logic.evaluation import Evaluator, TooLong
from lingua_core.prover.logic.instantiation import Lemmas
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import subterms
from lingua_core.prover.logic.values import Unsupported
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.z3_backend import Z3Backend
from lingua_core.prover.subjects import subjects_of
from lingua_core.prover.translation.entry import translate
from lingua_core.prover.trials.data import inputs_of
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.prover.trials.fitting import Fitter
from lingua_core.prover.trials.runs import Runner
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.numbers import ONE
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import Routine
from lingua_core.syntax.tree.shapes import all_items
from prover import remarks
from prover.cases import all_cases, excerpt_of, read_cases
from prover.functions import mutant, random_function
from prover.planting import RARE, twins
from support.generator import generate

STEPS = 600
STYLES = ["small", "small", "small", "small", "edges", "edges", "edges", "huge"]
WRITTEN = [case for path in sorted((Path(__file__).parent / "written").glob("*.cases")) for case in read_cases(path)]
CASES = [case for case in all_cases() + WRITTEN if case.name != "inner"]


class Examined:
    """A subject, with its translation and a way to run it. Raises `AbstractError` or `Unsupported` if there is none."""

    def __init__(self, excerpt, as_written=False):
        self.excerpt = excerpt
        self.root = parse(excerpt.text).root
        routines = [item for item in all_items(self.root) if isinstance(item, Routine)]
        self.routine = next((each for each in routines if each.name.start == excerpt.name_start), None)
        self.runner = Runner(self.root, self.routine, Budget())
        self.translation = translate(self.root, [self.routine] if self.routine else [], as_written)

    def blind_attempt(self, effort):
        """The prover has no runs to warn it here."""
        attempt = Attempt(self.translation, None, Engine(Budget(effort), Z3Backend), Answers({}))
        schedule.settle_verdict_and_ending(attempt)
        schedule.settle_overflow(attempt)
        return attempt

    def runs(self, rounds=10):
        """Allowed arguments, each with its run and a text that tells which it was."""
        bodies = self.runner.bodies
        drawing = Drawing(constants_of(self.translation.ir), ["m"])
        fitter = Fitter(self.translation.arguments, self.translation.precondition, drawing, Budget())
        for style in STYLES * rounds if bodies else ["small"]:
            arguments = [drawing.fresh(body, style) for body in bodies]
            run = self.runner.run(arguments, STEPS)
            if run.ending == "refused":
                arguments = fitter.fitted(arguments)
                run = self.runner.run(arguments, STEPS)
            if run.ending != "refused":
                yield arguments, run, f"{self.runner.call_text(arguments)} in\n{self.excerpt.text}"


def hold_answers(excerpt, counts, effort=0.08, as_written=False):
    """No run contradicts what the prover proved blind; and its translation, facts and lemmas are true in each."""
    try:
        subject = Examined(excerpt, as_written)
    except (AbstractError, Unsupported):
        counts["left out"] += 1
        return
    attempt = subject.blind_attempt(effort)
    proved = {each for each in QUESTIONS if attempt.answers.is_proved(each)}
    unproved = {goal.demand.code for goal in attempt.reasoner.open}
    endings = set()
    evaluator = Evaluator()
    for arguments, run, call in subject.runs():
        counts["runs"] += 1
        endings.add(run.ending)
        assert run.ending not in proved, f"a false proof: {run.ending} of {call}"
        assert run.ending != "error" or run.halt.code in unproved, f"a false obligation: {call}"
        if run.ending in ("clean", "error", "overflow") and len(subject.translation.arguments) == len(arguments):
            inputs = inputs_of(subject.translation.arguments, arguments)
            last_state = _hold_translation(subject.translation.ir, inputs, run, evaluator, call)
            if run.ending != "overflow":
                _hold_facts(attempt.reasoner, inputs, evaluator, call)
            if last_state is not None and counts["runs"] % 8 == 0:
                counts["lemmas"] += _hold_lemmas(subject.translation.ir, last_state, evaluator, call)
    counts["subjects"] += 1
    counts["proved"] += int("error" in proved)
    counts["proved to end"] += int("endless" in proved)
    counts["failing"] += int("error" in endings)


def _hold_translation(ir, inputs, run, evaluator, call):
    """The translation must end as the interpreter did. Gives its last state, if it ends cleanly."""
    expected = run.halt.code if run.halt else None
    try:
        last_state = Execution(ir, evaluator).run(inputs, 20 * STEPS)
    except Impossible:
        raise AssertionError(f"a false assumption: {call}") from None
    except Ended as end:
        assert end.demand is None or end.demand.code == expected, f"the translation ends in {end.demand}: {call}"
        return None
    assert expected is None, f"the translation misses {expected}: {call}"
    return last_state


def _hold_facts(reasoner, inputs, evaluator, call):
    execution = Execution(reasoner.ir, evaluator)
    with suppress(Ended):
        execution.run(inputs, 20 * STEPS)
    for head, states in execution.states.items():
        for fact in reasoner.facts.get(head, []):
            with suppress(TooLong):
                assert all(map(evaluator.meaning(fact), states[:5])), f"a false invariant, {fact}: {call}"


def _hold_lemmas(ir, state, evaluator, call):
    """A lemma is true in every state, whatever path led there. Gives how many could be worked out."""
    truths = [term for term in ir.terms() if term.sort.base == "truth" and not term.sort.depth][-12:]
    lemmas, _ = Lemmas(Theory(constants_of(ir), nonlinear=True, exact=True)).needed_by(truths)
    held = 0
    for lemma in lemmas[:400]:
        if all(part.op != "everywhere" for part in subterms([lemma])):
            with suppress(TooLong):
                assert evaluator.meaning(lemma)(state), f"a false lemma, {str(lemma)[:600]}: {call}"
                held += 1
    return held


def hold_remarks(excerpt, counts, effort=0.08, calls=()):
    """What a whole proof says of single places is true of drawn runs, and of these `calls`."""
    try:
        subject = Examined(excerpt)
    except (AbstractError, Unsupported):
        return
    proof = prove(excerpt, Options(effort=effort, overflow=False))
    extent = remarks.place_of(subject.routine or subject.root)
    given = [(each, subject.runner.run(each, 100 * STEPS), f"{each} in\n{excerpt.text}") for each in calls]
    clean = []
    for arguments, run, call in [*given, *subject.runs(rounds=5)]:
        if subject.routine is not None:
            remarks.hold_obligations(proof, extent, run, call)
        remarks.hold_endings(proof, subject.root, run, call)
        counts[f"{run.ending} runs against remarks"] += 1
        if run.ending == "clean":
            clean.append(arguments)
    name = subject.routine.name.text if subject.routine else None
    counts["runs with remarks written in"] += remarks.hold_invariants(excerpt, name, proof, clean[:15], STEPS)


def hold_twins(seed, counts, effort=0.1):
    """The twin with the fault really fails for the rare argument, and is not proved."""
    safe, faulty = twins(seed)
    subject = Examined(excerpt_of(faulty, "f"))
    rare_call = [RARE * ONE, [2 * ONE, 5 * ONE]]
    run = subject.runner.run(rare_call, 100 * STEPS)
    assert run.ending == "error", f"the planted fault is none:\n{faulty}"
    attempt = subject.blind_attempt(effort)
    assert run.halt.code in {goal.demand.code for goal in attempt.reasoner.open}, f"a false proof of\n{faulty}"
    assert not attempt.answers.is_proved("error"), f"a false proof of\n{faulty}"
    counts["twins"] += 1
    counts["safe twins proved"] += int(Examined(excerpt_of(safe, "f")).blind_attempt(effort).answers.is_proved("error"))


def generated(seed):
    subjects = subjects_of(parse(generate(seed, specifications=True)))
    return [subject.excerpt() for subject in subjects if not subject.local]


def functions(seed):
    return [excerpt_of(random_function(seed), "f")]


def mutants(seed):
    case = CASES[seed * 37 % len(CASES)]
    changed = mutant(excerpt_of(case.text, case.name).text, seed)
    return [subject.excerpt() for subject in subjects_of(parse(changed)) if subject.name == case.name]


def hold_all(source, seed, counts, effort=0.08):
    for excerpt in source(seed):
        hold_answers(excerpt, counts, effort, as_written=seed % 4 == 0)
        hold_remarks(excerpt, counts, effort)


PROPERTIES = {
    "functions": lambda seed, counts: hold_all(functions, seed, counts),
    "generated": lambda seed, counts: hold_all(generated, seed, counts),
    "mutants": lambda seed, counts: hold_all(mutants, seed, counts),
    "twins": hold_twins,
}


def main(seconds, first="0", *names):
    chosen = names or list(PROPERTIES)
    faults = 0
    for name in chosen:
        counts = Counter()
        end = time.process_time() + int(seconds) / len(chosen)
        for seed in count(int(first)):
            try:
                PROPERTIES[name](seed, counts)
            except Exception as error:
                counts["FAULTS"] += 1
                print(f"{name} {seed}: {type(error).__name__}: {error}"[:2500], flush=True)
            if time.process_time() > end:
                break
        print(f"{name}, seeds {first} to {seed}: {dict(counts)}", flush=True)
        faults += counts["FAULTS"]
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
