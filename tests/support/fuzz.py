"""Coverage-guided fuzzing. In tests/, with atheris installed: `python -m support.fuzz MODE -max_total_time=600`.

MODE is `text` (any characters), `tokens` (any sequence of tokens), `phrases` (the same, without a program around
it) or `edits` (a correct program, edited).
"""

import sys

import atheris

with atheris.instrument_imports(include=["lingua_core"]):
    import lingua_core.checker.report.suggestions
    import lingua_core.syntax.recovery.mending  # noqa: F401 (these two are otherwise imported on demand, uninstrumented)
    from lingua_core.checker.analysis import Source, analyse
    from lingua_core.checker.report.reporting import diagnose
    from lingua_core.settings import Settings
    from lingua_core.syntax.document import parse
    from lingua_core.syntax.parsing.table import SPELLINGS
    from lingua_core.syntax.phrases import parse_phrase
    from lingua_core.syntax.printing.bare import restore_phrase
    from lingua_core.syntax.printing.formatter import format_text
    from lingua_core.syntax.printing.rewriting import rewrite
    from support import EXAMPLES, comments, words
    from support.generator import generate
    from support.requests import spans_at, spans_of_file
    from support.slips import OTHER_WORDS, assert_in_bounds

VOCABULARY = [*SPELLINGS, *OTHER_WORDS]
PROGRAMS = [path.read_text(encoding="utf-8") for path in EXAMPLES] + [generate(seed) for seed in range(60)]


def examine(analysis, offset):
    parsed = analysis.parsed
    size = len(parsed.text)
    assert all(
        0 <= start <= end <= size for start, end in spans_of_file(analysis) + spans_at(analysis, offset % (size + 1))
    )
    assert_in_bounds(parsed.errors, size)
    if not parsed.errors:
        formatted, concrete = format_text(parsed, 40), rewrite(parsed)
        assert (words(formatted), comments(formatted)) == (words(parsed.text), comments(parsed.text))
        assert format_text(parse(formatted), 40) == formatted
        assert rewrite(parse(concrete)) == concrete and not parse(concrete).errors
        assert not parse(rewrite(parsed, concrete=False)).errors
        assert not parse(rewrite(parse(concrete), concrete=False)).errors


def text(data):
    examine(analyse("begin-program " * (len(data) % 2) + data.decode("utf-8", "replace")), sum(data))


def phrases(data):
    written = " ".join(VOCABULARY[byte % len(VOCABULARY)] for byte in data)
    phrase = parse_phrase(written)
    assert_in_bounds(phrase.parsed.errors, len(written))
    if not phrase.parsed.errors:
        assert not parse_phrase(restore_phrase(phrase, 40), phrase.sort).parsed.errors


def tokens(data):
    body = " ".join(VOCABULARY[byte % len(VOCABULARY)] for byte in data)
    examine(analyse(f"begin-program let x be number tel; {body} end-program"), sum(data))


def edits(data):
    chooser = atheris.FuzzedDataProvider(data)
    source = Source(chooser.PickValueInList(PROGRAMS))
    start = 0
    while chooser.remaining_bytes():
        present = source.analyse().parsed.buffer.tokens
        token = chooser.PickValueInList(present)
        alike = [other.source for other in present if other.kind == token.kind]
        new = chooser.PickValueInList(chooser.PickValueInList([alike, alike, VOCABULARY, [""]]))
        start = token.start
        source.document.edit(start, token.end if chooser.ConsumeIntInRange(0, 7) else start, f" {new} ")
    analysis, settings = source.analyse(), Settings(trial_steps=0)
    assert diagnose(analysis, settings) == diagnose(analyse(analysis.parsed.text), settings)
    examine(analysis, start + 2)


if __name__ == "__main__":
    mode = {"text": text, "tokens": tokens, "phrases": phrases, "edits": edits}[sys.argv.pop(1)]
    atheris.Setup([*sys.argv, "-timeout=20", f"-max_len={40 if mode is edits else 300}"], mode)
    atheris.Fuzz()
