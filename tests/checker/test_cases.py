"""Runs the examples in cases/*.md. `# error: code` expects that diagnostic on its line; any other fails the case.

After the code, `"…"` is part of the message and `at «…»` the text that is marked.
"""

import re
from pathlib import Path

import pytest

from lingua_core.syntax.tree.lines import LineIndex
from support import diagnostics, program

EXPECTATION = re.compile(r'# (error|warning|hint): ([a-z-]+)(?: at «(.*?)»)?(?: "(.*?)")?')
CASES = [
    pytest.param(flags.split(), source, id=f"{path.stem}: {title}")
    for path in sorted(Path(__file__).with_name("cases").glob("*.md"))
    for title, section in re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    for flags, source in re.findall(r"```lingua(.*)\n((?:.*\n)*?)```", section)
]


@pytest.mark.parametrize(("flags", "source"), CASES)
def test_case(flags, source):
    text = program(source)
    lines = LineIndex(text)
    expected = [(lines.line_of(match.start()), *match.groups()) for match in EXPECTATION.finditer(text)]
    found = diagnostics(text, strict="strict" in flags, **({} if "run" in flags else {"trial_steps": 0}))
    found = [each for each in found if each.severity != "hint" or "hints" in flags]
    assert [(lines.line_of(each.start), each.severity, each.code) for each in found] == [each[:3] for each in expected]
    for diagnostic, (*_, marked, message) in zip(found, expected, strict=True):
        assert marked in (None, text[diagnostic.start : diagnostic.end])
        assert (message or "") in diagnostic.message
