import json
import random

import pytest
from lark.exceptions import LarkError

from lingua_core.syntax.document import parse
from lingua_core.syntax.parsing import table_builder
from lingua_core.syntax.parsing.builder import build
from lingua_core.syntax.parsing.table_format import GRAMMAR_PATH, TABLE_PATH, read
from lingua_core.syntax.parsing.token_buffer import TokenBuffer
from support import program
from support.generator import generate
from support.slips import slip


def test_the_shipped_table_is_the_grammars():
    assert json.loads(read(TABLE_PATH)) == json.loads(json.dumps(table_builder.build(read(GRAMMAR_PATH))))


def test_larks_own_parser_accepts_the_same_texts():
    lark, chooser, verdicts = table_builder.stock_parser(read(GRAMMAR_PATH)), random.Random(1), set()
    for seed in range(40):
        correct = generate(seed)
        for text in (correct, *(slip(correct, chooser)[0] for _ in range(3))):
            tokens = TokenBuffer(text).tokens
            ours = build(tokens, {}, [len(tokens)]) is not None
            try:
                theirs = bool(lark.parse(text))
            except LarkError:
                theirs = False
            assert ours == theirs, text
            verdicts.add(ours)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("a-b a - b x-1 top-score", ["a-b", "a", "-", "b", "x", "-", "1", "top-score"]),
        ("'a # b' # c", ["'a # b'"]),
        ("a\u00a0≠\u2003b", ["a", "≠", "b"]),
        ("z\u0307o\u0301łw λόγος", ["żółw", "λόγος"]),
        ("\ufeff3.5 3.x", ["3.5", "3", ".", "x"]),
        ("# a\u2028b\x0cc\rx", ["x"]),
    ],
)
def test_tokens(text, tokens):
    assert [token.text for token in TokenBuffer(text).tokens[:-1]] == tokens


@pytest.mark.parametrize("text", ["", "  \n# only a comment", "\ufeff"])
def test_a_file_without_a_program_is_valid(text):
    assert parse(text).errors == []


def test_the_tree_keeps_every_token_and_comment_with_its_range():
    text = program("  # first\n  x := f(a)  # second")
    parsed = parse(text)
    assert [text[token.start : token.end] for token in parsed.root.tokens()] == [
        *("begin-program", "x", ":=", "f", "(", "a", ")", "end-program", "")
    ]
    assert [parsed.source_of(comment) for comment in parsed.buffer.trivia] == ["# first", "# second"]
