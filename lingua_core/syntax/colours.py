"""The patterns that colour Lingua where no parser runs: in the editors before the server answers, and in Pygments.

They are made from the table of constructs, in the syntax that Python, JavaScript and Oniguruma have in common.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple, assert_never

from lingua_core.syntax.constructs import (
    AWAIT_MORE,
    BLOCK_STARTS,
    CLOSERS,
    CONSTRUCTS,
    INFIX_OPERATORS,
    MIDDLES,
    RESERVED,
    ROLES,
    UNRESERVED,
    Position,
    Role,
)
from lingua_core.syntax.tree.forms import HIDEABLE
from lingua_core.syntax.tree.terms import ALIASES

BLANK = r"[ \t]"


class Highlight(Enum):
    """What a stretch of text is shown as. Each editor has its own name for each."""

    COMMENT = "comment"
    WORD = "word"
    NUMBER = "number"
    CONTROL = "control"
    DECLARATION = "declaration"
    TYPE = "type"
    OPERATION = "operation"
    OPERATOR = "operator"
    CONSTANT = "constant"
    SUBJECT = "subject"
    BUILT_IN = "built-in"
    CALLEE = "callee"
    NAME = "name"
    SIGN = "sign"


_COLOUR_OF_ROLE = {
    Role.INSTRUCTION: Highlight.CONTROL,
    Role.CONTRACT: Highlight.CONTROL,
    Role.DECLARATION: Highlight.DECLARATION,
    Role.TYPE: Highlight.TYPE,
    Role.OPERATION: Highlight.OPERATION,
    Role.OPERATOR: Highlight.OPERATOR,
    Role.CONSTANT: Highlight.CONSTANT,
    Role.SUBJECT: Highlight.SUBJECT,
}


class ColourRule(NamedTuple):
    """Text that matches `pattern` has the colour. It follows `lead`, which takes only blanks. Neither has a group."""

    colour: Highlight
    pattern: str
    lead: str = ""


class Alphabet(NamedTuple):
    """The patterns of one character of a name, which each engine of regular expressions writes in its own way."""

    letter: str
    part: str  # a letter, a mark, a digit or `_`

    @property
    def name(self) -> str:
        return f"(?:{self.letter}|_){self.part}*(?:-{self.letter}{self.part}*)*"

    def whole(self, words: Iterable[str]) -> str:
        """One of the words, unless a name goes on after it."""
        return f"{any_of(words)}(?!{self.part}|-{self.letter})"


UNICODE = Alphabet(r"\p{L}", r"[\p{L}\p{M}\p{Nd}_]")


def any_of(words: Iterable[str]) -> str:
    return f"(?:{'|'.join(only_words(words))})"


def only_words(tokens: Iterable[str]) -> list[str]:
    """Those that are one word each, and no sign."""
    return sorted(token for token in tokens if token in ROLES or token.isalpha())


def colour_rules(alphabet: Alphabet) -> list[ColourRule]:
    """At each place of a line, the first rule that matches wins."""
    before_types = {word for each in CONSTRUCTS.values() for word, hole in each.hole_after.items() if hole == "TYPE"}
    after_type_word = "|".join(rf"(?<=\b{word})" for word in only_words(before_types))
    not_declared = "".join(rf"(?<!\b{word} )" for word in ("fun", "proc", "call"))
    reserved: dict[Highlight, list[str]] = {colour: [] for colour in _COLOUR_OF_ROLE.values()}
    for word in RESERVED:
        reserved[_COLOUR_OF_ROLE[ROLES[word]]].append(word)
    return [
        ColourRule(Highlight.COMMENT, r"#[^\r\n]*"),
        ColourRule(Highlight.WORD, r"'[^'\r\n]*'?"),
        ColourRule(Highlight.NUMBER, r"[0-9]+(?:\.[0-9]+)?"),
        *_unreserved_rules(alphabet),
        ColourRule(
            Highlight.TYPE, alphabet.whole(ALIASES), f"(?={BLANK}+{any_of(ALIASES)})(?:{after_type_word}){BLANK}+"
        ),
        ColourRule(Highlight.BUILT_IN, rf"{not_declared}{any_of(HIDEABLE)}(?={BLANK}*\()"),
        *(ColourRule(colour, alphabet.whole(words)) for colour, words in reserved.items()),
        ColourRule(Highlight.CALLEE, rf"{alphabet.name}(?={BLANK}*\()"),
        ColourRule(Highlight.NAME, alphabet.name),  # it is taken whole, so that no keyword is found inside it
        ColourRule(Highlight.SIGN, r":=|<=|>=|<>|[+*=<>≠≤≥]|-|/"),
    ]


def _unreserved_rules(alphabet: Alphabet) -> list[ColourRule]:
    groups: dict[tuple[Position, Highlight], list[str]] = {}
    for word, position in UNRESERVED.items():
        groups.setdefault((position, _COLOUR_OF_ROLE[ROLES[word]]), []).append(word)
    rules = []
    for (position, colour), words in groups.items():
        before, after = _surroundings(position, alphabet)
        # The look ahead comes first because it is cheap, and nearly always fails.
        lead = f"(?={BLANK}*{any_of(words)}){before}{BLANK}*" if before else ""
        rules.append(ColourRule(colour, alphabet.whole(words) + after, lead))
    return rules


def _surroundings(position: Position, alphabet: Alphabet) -> tuple[str, str]:
    """What its own line must show before and after a word for it to be a keyword."""
    follows_a_name = (CLOSERS | MIDDLES | INFIX_OPERATORS | {"val", "ref"}) & RESERVED
    operand = rf"{BLANK}+(?!{alphabet.whole(follows_a_name)})(?:{alphabet.letter}|[_0-9'\(]|-[^ \t])"
    line_end = rf"{BLANK}*(?:#|\r?$)"
    match position:
        case Position.ITEM_START | Position.CONTRACT:
            starts = only_words(BLOCK_STARTS) if position is Position.ITEM_START else []
            before = "|".join(["^", r"(?<=[;\)])", *(rf"(?<=\b{word})" for word in starts)])
            is_a_result = rf"{BLANK}*(?:\(|-)[^;#\r\n]*\bend ?fun"  # as in `fun f (…) pre (x) endfun`
            after = operand if position is Position.CONTRACT else f"{operand}|{line_end}"
            return f"(?:{before})", f"(?={after})(?!{is_a_result})"
        case Position.AFTER_EXPRESSION:
            awaiting = "".join(rf"(?<!\b{word})" for word in only_words(AWAIT_MORE | BLOCK_STARTS | {"val", "ref"}))
            return rf"(?:^|(?<={alphabet.part}|[\)\]']){awaiting})", rf"(?={operand}|\(|{line_end})"
        case Position.RANGE_START:
            return "", f"(?={BLANK}+{alphabet.name}{BLANK}+{alphabet.whole(['from'])})"
        case _:
            assert_never(position)
