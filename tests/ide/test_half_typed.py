import random

import pytest

from lingua_core.checker.analysis import analyse
from support import EXAMPLES
from support.requests import spans_at, spans_of_file
from support.slips import slip


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_every_request_at_every_offset(path):
    chooser = random.Random(path.name)
    text = path.read_text(encoding="utf-8")
    for _ in range(6):
        text = slip(text, chooser)[0]
    text = text[: len(text) * 9 // 10]
    analysis = analyse(text)
    spans = spans_of_file(analysis) + [span for offset in range(len(text) + 1) for span in spans_at(analysis, offset)]
    assert all(0 <= start <= end <= len(text) for start, end in spans)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_every_request_while_a_program_is_typed(path):
    text = path.read_text(encoding="utf-8")
    for size in range(0, len(text), 5):
        analysis = analyse(text[:size])
        assert all(0 <= start <= end <= size for start, end in spans_at(analysis, size) + spans_of_file(analysis))


@pytest.mark.parametrize("text", ["\n."])
def test_texts_that_the_fuzzer_found(text):
    analysis = analyse(text)
    spans = spans_of_file(analysis) + [span for offset in range(len(text) + 1) for span in spans_at(analysis, offset)]
    assert all(0 <= start <= end <= len(text) for start, end in spans)
