from unittest.mock import patch

import pytest

from lingua_core.checker.intervals import estimates
from lingua_core.checker.intervals.deciding import NOT_ZERO, PROVED
from lingua_core.checker.intervals.views import VIEWS, OperationView
from lingua_core.checker.rules.error_flow import ErrorFlow
from support import CORRECT_EXAMPLES, EXAMPLES, diagnostics
from support.agreement import judge_all


def test_the_checker_agrees_with_the_interpreter():
    """The shares are those of docs/checker.md, give or take the noise of a small sample."""
    tally, disagreements = judge_all(range(600))
    assert disagreements == []
    assert 0.3 < tally["failing"] / tally["programs"] < 0.5
    assert tally["foreseen"] / tally["failing"] >= 0.8


ALWAYS_PROVED = NOT_ZERO._replace(judge=lambda _, divisor: (PROVED if divisor.high else "fails", str))


@pytest.mark.parametrize(
    ("lie", "complaint"),
    [
        (patch.dict(VIEWS, {"-": OperationView(estimates.add)}), "is outside"),
        (patch.dict(VIEWS, {"/": OperationView(lambda *_: estimates.ANY_NUMBER, ALWAYS_PROVED)}), "proved, yet"),
        (patch.dict(VIEWS, {"/": OperationView(lambda *_: estimates.ANY_NUMBER)}), "no verdict, yet"),
        (patch.object(ErrorFlow, "send", lambda *_: None), "reached"),
    ],
)
def test_the_properties_catch_a_checker_that_lies(lie, complaint):
    with lie:
        assert any(complaint in each for seed in range(300) for each in judge_all([seed])[1])


def test_the_examples_get_what_they_should():
    found = {path.stem: [each.code for each in diagnostics(path.read_text(encoding="utf-8"))] for path in EXAMPLES}
    assert found.pop("mistakes") == [
        "yoke-not-satisfied",
        "unknown-attribute",
        "no-coherence",
        "identifier-not-declared",
        "uninitialized-variable",
        "syntax-error",
    ]
    assert found == {path.stem: [] for path in CORRECT_EXAMPLES}
