"""Holds the checker against the interpreter. `python -m support.agreement N`, in tests/, tries N programs."""

import sys
from collections import Counter
from unittest.mock import patch

from lingua_core.checker.analysis import analyse
from lingua_core.checker.ranges.deciding import PROVED
from lingua_core.checker.report.reporting import diagnose
from lingua_core.semantics import expressions, interpreter
from lingua_core.semantics.errors import AbstractError
from lingua_core.settings import Settings
from lingua_core.syntax.tree.shapes import STRUCTURED, all_items, data_of
from lingua_core.syntax.tree.terms import term_of
from support.generator import generate


class Watched(interpreter.Interpreter):
    """Notes the spans of the phrases that a run got through, and of the items that it entered."""

    def __init__(self):
        super().__init__()
        self.passed, self.entered = set(), set()

    def watching(self, node, denotation):
        def run(state):
            self.entered.add(node)
            result = denotation(state)
            self.passed.add(node)
            return result

        return run

    def _item(self, item):
        return self.watching(item, super()._item(item))

    def _body(self, declaration):
        return self.watching(declaration.children[0], super()._body(declaration))

    def run_file(self, root):
        denote = expressions.denote

        def watched(term, leaves):
            return self.watching(term, denote(term, leaves))

        with patch.object(expressions, "denote", watched), patch.object(interpreter, "denote", watched):
            super().run_file(root)


def span(node):
    return node.start, node.end


def identity(node):
    """The inner terms of a literal share its span, and differ in size."""
    return span(node), sum(1 for _ in node.walk())


def was_passed(found, root, run):
    """Whether the run got through the innermost phrase that cannot be passed without passing the fault."""
    passed = {identity(node) for node in run.passed}
    item = [item for item in all_items(root) if item.start <= found.start and found.end <= item.end][-1]
    region, data = item.children[0] if item.kind.endswith("function") else item, data_of(item)
    if data is None or "yoke cannot work" in found.message:
        return False
    terms = [] if item.kind == "procedure_call" else list(term_of(data).walk())
    lazy = terms[:1] if item.kind in STRUCTURED else []
    lazy += [part for term in terms if term.kind in ("and", "or", "if") for part in term.children[1:]]
    around = [part for part in lazy if part.start <= found.start and found.end <= part.end]
    if around:
        region = min(around, key=lambda part: part.end - part.start)
        if span(region) == (found.start, found.end):
            return False
    return identity(region) in passed


def judge(seed):
    """The tally of one program, and what is wrong with it."""
    analysis, run, raised = analyse(generate(seed)), Watched(), None
    assert not analysis.parsed.errors, (seed, analysis.parsed.errors[0])
    try:
        run.run_file(analysis.root)
    except AbstractError as error:
        raised = error
    static = diagnose(analysis, Settings(trial_steps=0))
    wrong = [
        f"passed: {found}" for found in static if found.severity == "error" and was_passed(found, analysis.root, run)
    ]
    entered = {node.start for node in run.entered}
    if not any(found.severity == "error" for found in static):
        wrong += [f"reached: {found}" for found in static if found.code == "unreachable" and found.start in entered]
    tally = Counter(programs=1)
    if raised is not None:
        line_of = analysis.lines.line_of
        lines = {line_of(found.start) for found in static if found.severity != "hint"}
        tally.update(failing=1, foreseen=line_of(raised.node.start) in lines)
        if not any(found.severity == "error" for found in diagnose(analysis, Settings())):
            wrong.append("no error, though the run fails")
        for notes in analysis.all_notes() if not any(found.severity == "error" for found in static) else ():
            for place, decisions in notes.decisions.items():
                verdicts = [each.verdict for each in decisions.values() if each.code == raised.code]
                if span(place) == span(raised.node) and verdicts and set(verdicts) == {PROVED}:
                    wrong.append(f"proved, yet {raised.code} at {span(place)}")
    return tally, [f"seed {seed}: {each}" for each in wrong]


def judge_all(seeds):
    results = [judge(seed) for seed in seeds]
    return sum((tally for tally, _ in results), Counter()), [each for _, wrong in results for each in wrong]


if __name__ == "__main__":
    total, faults = judge_all(range(int(sys.argv[1])))
    print(*faults[:20], dict(total), f"{len(faults)} disagreements", sep="\n")
