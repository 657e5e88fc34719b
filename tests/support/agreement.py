"""Holds the checker against the interpreter. `python -m support.agreement N [FIRST]`, in tests/, tries N programs."""

import sys
from collections import Counter, defaultdict

from lingua_core.checker.analysis import analyse
from lingua_core.checker.intervals import facts
from lingua_core.checker.intervals.deciding import PROVED
from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.report.reporting import Report
from lingua_core.checker.report.trial import describe_halt
from lingua_core.semantics import interpreter
from lingua_core.semantics.composites import body_of, show
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.observer import Observer
from lingua_core.settings import Settings
from lingua_core.syntax.tree.concrete import Term
from lingua_core.syntax.tree.contents import expressions_of
from lingua_core.syntax.tree.expressions import (
    ArrayAddition,
    ArrayLiteral,
    Chain,
    ConditionalExpression,
    Implication,
    ListLiteral,
    RangeExpression,
    RecordLiteral,
)
from lingua_core.syntax.tree.items import Declaration, ErrorHandler, Loop, Routine, SpecificationClause, Structured
from lingua_core.syntax.tree.shapes import all_items, without_parentheses
from support.generator import generate

TESTED = {"division-by-zero", "index-out-of-range", "empty-list", "yoke-not-satisfied", "assertion-failed"}
FAILED_CONDITIONS = {"assertion-failed", "postcondition-failed", "invariant-failed", "measure-failed"}
TESTED |= {*FAILED_CONDITIONS, "precondition-failed"}


def span(node):
    return node.start, node.end


def inside(inner, outer):
    return outer.start <= inner.start and inner.end <= outer.end


def key_of(term):
    """What a term of the run shares with the checker's. The steps of a literal have nothing of their own."""
    if not isinstance(term, Term):
        return term
    stepwise = isinstance(term.phrase, ListLiteral | ArrayLiteral | ArrayAddition | RecordLiteral)
    return None if stepwise else (term.site, term.kind)


class Run(Observer):
    """What a run entered, what it got through, every value of every term, and every error, caught or not."""

    watches_terms = True

    def __init__(self, root):
        self.entered = set()
        self.passed = set()
        self.left = set()
        self.values = defaultdict(list)
        self.raised = {}
        self.error = None
        self._lazy = {span(part) for part in lazy_parts(root)}
        self._outermost = {}
        try:
            interpreter.Interpreter(Meter(3_000_000), self).run_file(root)
        except AbstractError as error:
            self.error = error

    def term(self, term, scope, denotation):
        values = self.values[key_of(term)]

        def run(state):
            values.append(denotation(state))
            return values[-1]

        place = span(term)
        if place not in self._lazy:
            return run
        self._outermost[place] = term  # the steps of a literal all have its span, and it is compiled last
        watched = self._watching(place, run)
        return lambda state: watched(state) if self._outermost[place] is term else run(state)

    def specification(self, clause, check):
        return self._watching(clause, check)

    def _watching(self, place, denotation):
        def run(state):
            self.entered.add(place)
            try:
                result = denotation(state)
            except AbstractError as error:
                self.raised[error] = None
                raise
            finally:
                self.left.add(place)
            self.passed.add(place)
            return result

        return run

    def item(self, item, action):
        return self._watching(item, action)

    def condition(self, item, test):
        return self._watching(item.condition, test)

    def result(self, function, result):
        return self._watching(function.result, result)


def covers(fact, value):
    if isinstance(fact, facts.Unknown | facts.Either):
        return fact is facts.UNKNOWN or any(covers(option, value) for option in fact.options)
    if fact.body.shape is not body_of(value).shape:
        return False
    if isinstance(fact, facts.Number):
        return fact.low <= value <= fact.high and not (fact.whole and value % ONE) and not (fact.nonzero and not value)
    if isinstance(fact, facts.Truth):
        return fact.value in (None, value)
    if isinstance(fact, facts.Word):
        return fact.text in (None, value) and fact.shortest <= len(value) <= fact.longest
    if isinstance(fact, facts.RecordFact):
        return all(covers(inner, value.attributes[name]) for name, inner in fact.known.items())
    elements = list(value.elements())
    if not fact.shortest <= len(elements) <= fact.longest or not all(covers(fact.element, each) for each in elements):
        return False
    pinned = [(elements if at == facts.SOME else elements[at:][:1], inner) for at, inner in fact.pinned.items()]
    singles = [([each], item) for each, item in zip(elements, fact.items or (), strict=False)]
    return all(any(covers(inner, each) for each in among) for among, inner in pinned + singles)


def uncovered_values(analysis, run):
    known = defaultdict(list)
    for notes in analysis.all_notes():
        for term, fact in notes.facts.items():
            known[key_of(term)].append((term, fact))
    return [
        f"{show(value)} at {span(found[0][0])} is outside {found[0][1]}"
        for key, found in known.items()
        if key is not None and len(found) == 1
        for value in run.values.get(key, ())
        if not covers(found[0][1], value)
    ]


def lazy_parts(phrase):
    """The expressions in a phrase that a run may skip."""
    parts = []
    for node in phrase.walk():
        if isinstance(node, ConditionalExpression):
            parts += [node.yes, node.no]
        elif isinstance(node, Chain) and node.signs[0].kind in ("and", "or"):
            parts += node.operands[1:]
        elif isinstance(node, Implication):
            parts.append(node.conclusion)
        elif isinstance(node, RangeExpression):
            parts.append(node.inner)
    return [without_parentheses(part) for part in parts]


def was_passed(found, root, run):
    """Whether the run got through the innermost phrase that cannot be passed without passing the fault."""
    item = [item for item in all_items(root) if inside(found, item)][-1]
    clause = next(
        (part for part in item.children if isinstance(part, SpecificationClause) and inside(found, part)), None
    )
    held = next((held for held in expressions_of(item) if inside(found, held.phrase)), None)
    if "yoke cannot work" in found.message or (isinstance(item, Declaration) and not (held and held.sort == "data")):
        return False  # a yoke is at fault where it is written, though only its use fails
    if found.code == "measure-failed":
        return item in run.passed and item.decreases in run.passed
    around = [part for part in lazy_parts(held.phrase if held else item) if inside(found, part)]
    if around:
        region = min(around, key=lambda part: part.end - part.start)
        is_about_the_result = found.code in ("boolean-expected", "number-expected") and span(region) == span(found)
        return span(region) in run.passed and not is_about_the_result
    if clause is not None:
        return clause in run.passed
    if isinstance(item, Structured | Routine) and not isinstance(item, ErrorHandler):
        return held.phrase in run.passed
    return item in run.passed


def wrong_verdicts(analysis, run, strict):
    """Each failure of a test needs a verdict that allows it, and the last one a word from `--strict`."""
    decisions = [
        (place, decision)
        for notes in analysis.all_notes()
        for place, found in notes.decisions.items()
        for decision in found.values()
    ]
    wrong = []
    for error in (error for error in run.raised if error.code in TESTED):
        place = without_parentheses(error.calls[0] if error.code == "precondition-failed" else error.node)
        here = [each for at, each in decisions if span(without_parentheses(at)) == span(place)]
        here += [each for at, each in decisions if each.code == error.code in FAILED_CONDITIONS and inside(place, at)]
        incoherent = any(found.code == "no-coherence" and inside(place, found) for found in strict)
        if not incoherent and not any({error.code, ANY_ERROR} & set(each.errors) for each in here):
            verdict = "proved" if any(each.verdict == PROVED for each in here) else "no verdict"
            wrong.append(f"{verdict}, yet {error.code} at {span(place)}")
        named = any(found.severity != "hint" and (inside(found, place) or inside(place, found)) for found in strict)
        if error is run.error and not named:
            wrong.append(f"--strict is silent on {error.code} at {span(place)}")
    return wrong


def judge(text):
    """The tally of one program, and what is wrong with the checker's account of it."""
    analysis = analyse(text)
    assert not analysis.parsed.errors, (analysis.parsed.errors[0], text)
    run = Run(analysis.root)
    root = analysis.root
    static, strict = (Report(analysis, Settings(strict=each)).diagnostics() for each in (False, True))
    wrong = uncovered_values(analysis, run) + wrong_verdicts(analysis, run, strict)
    wrong += [f"passed: {found}" for found in static if found.severity == "error" and was_passed(found, root, run)]
    for found in static:
        items = [item for item in all_items(root) if inside(item, found)] if found.code == "unreachable" else []
        if any(item in run.entered for item in items):
            wrong.append(f"reached: {found}")
        loops = [item for item in run.left if isinstance(item, Loop)] if found.code == "endless-loop" else []
        if any(inside(found, loop.condition) for loop in loops):
            wrong.append(f"ended: {found}")
    tally = Counter(programs=1, failures=len(run.raised))
    if run.error is not None:
        line_of = analysis.lines.line_of
        lines = {line_of(found.start) for found in static if found.severity != "hint"}
        tally.update(failing=1, foreseen=line_of(describe_halt(run.error, root).start) in lines)
        report = Report(analysis, Settings())
        if not any(
            found.severity == "error" for found in report.diagnostics(run.error if report.wants_trial else None)
        ):
            wrong.append("no error, though the run fails")
    return tally, wrong


def program_of(seed):
    """Every other program has no deliberate fault, so that runs get further."""
    return generate(seed, specifications=True) if seed % 2 else generate(seed, 0, specifications=True)


def judge_all(seeds):
    results = {seed: judge(program_of(seed)) for seed in seeds}
    total = sum((tally for tally, _ in results.values()), Counter())
    return total, [f"seed {seed}: {each}" for seed, (_, wrong) in results.items() for each in wrong]


if __name__ == "__main__":
    count = int(sys.argv[1])
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    total, faults = judge_all(range(first, first + count))
    print(*faults[:20], dict(total), f"{len(faults)} disagreements", sep="\n")
