"""Formatting, restoring and folding back keep the outcome of a run, and of `check`."""

import random
from collections import Counter

import pytest

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.formatter import format_text
from lingua_core.syntax.printing.rewriting import rewrite
from support import diagnostics, errors, outcome, program, words
from support.generator import generate

NEW_WORDS = "string real integer assert length mod abs whole text".split()
NEW_WORDS += "pre post old result invariant decreases implies for-all exists count element permutation".split()


def with_ignores(text, chooser):
    """Silence most of what is reported, from the end of the line or from above it."""
    lines, edits = parse(text).lines, {}
    for found in diagnostics(text):
        line = lines.line_of(found.start)
        place = chooser.choice([lines.starts[line], lines.starts[line], lines.line_end(line)])
        if chooser.random() < 0.8 and "#" not in lines.line_text(line):
            above = place == lines.starts[line]
            edits[place, found.code * above] = Edit(place, place, f" # lingua: ignore[{found.code}]" + "\n" * above)
    return apply_edits(text, list(edits.values()))


def scrambled(seed):
    chooser = random.Random(seed)
    gaps = [" "] * chooser.choice([4, 30]) + ["\n", " # plain\n"]
    return with_ignores("".join(word + chooser.choice(gaps) for word in words(generate(seed, 0.03))), chooser)


def reported(text):
    """Each code, with the number of the token that it starts at."""
    buffer = parse(text).buffer
    return [(found.code, buffer.index_at(found.start)) for found in diagnostics(text)]


@pytest.mark.parametrize("seed", range(20))
def test_formatting_keeps_what_is_silenced_and_what_is_not(seed):
    text = scrambled(seed)
    formatted = format_text(parse(text), 40)
    assert reported(formatted) == reported(text)
    assert format_text(parse(formatted), 40) == formatted


@pytest.mark.parametrize("seed", range(20))
def test_rewriting_brings_no_silenced_error_back(seed):
    text = scrambled(seed)
    codes = {found.code for found in errors(text)}
    for concrete in (True, False):
        rewritten = rewrite(parse(text), concrete=concrete, width=40)
        assert {found.code for found in errors(rewritten)} <= codes
        assert outcome(rewritten) == outcome(text)


@pytest.mark.parametrize("seed", range(20))
def test_rewriting_keeps_the_errors_of_check(seed):
    text = generate(seed, 0.03)
    concrete = rewrite(parse(text))
    for rewritten in (concrete, rewrite(parse(concrete), concrete=False)):
        assert {found.code for found in errors(rewritten)} == {found.code for found in errors(text)}


@pytest.mark.parametrize("seed", range(25))
def test_a_name_may_be_any_word_that_is_not_reserved(seed):
    """The renamed program may hide a built-in or an alias, and so mean something else: rewriting must keep that."""
    chooser, parsed = random.Random(seed), parse(generate(seed, 0))
    names = Counter(token.text for token in parsed.tokens if token.kind == "NAME" and token.text not in NEW_WORDS)
    new = dict(zip(chooser.sample(sorted(names), 3), chooser.sample(NEW_WORDS, 3), strict=True))
    text = apply_edits(parsed.text, [Edit(t.start, t.end, new[t.text]) for t in parsed.tokens if t.text in new])
    if parse(text).errors:
        pytest.skip("a function hides a built-in that is given an expression")
    concrete = rewrite(parse(text))
    folded = [rewrite(parse(each), concrete=False) for each in (text, concrete)]
    assert [outcome(each) for each in (concrete, *folded)] == [outcome(text)] * 3
    assert rewrite(parse(concrete)) == concrete


def test_a_comment_inside_a_restored_phrase_still_silences_it():
    text = program("let x be number tel;\nx := array [1 / 0, # lingua: ignore[division-by-zero]\n 2].[1]")
    assert errors(text) == errors(rewrite(parse(text))) == []
