from support import CORRECT_EXAMPLES, EXAMPLES, diagnostics
from support.agreement import judge_all


def test_the_checker_agrees_with_the_interpreter():
    tally, disagreements = judge_all(range(400))
    assert disagreements == []
    assert 0.25 < tally["failing"] / tally["programs"] < 0.45
    assert tally["foreseen"] / tally["failing"] >= 0.7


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
