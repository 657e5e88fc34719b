"""Text to tokens. No token crosses a line end, so any run of lines can be read by itself.

The lexer never fails. A spelling from another language or from a pasted PDF becomes the token that was
meant, with a `flaw`; anything else becomes a STRAY token, which the parser has to skip.
"""

from __future__ import annotations

import re
import unicodedata
from itertools import pairwise
from sys import intern

from lingua_core.syntax.parsing.table import SPELLINGS
from lingua_core.syntax.tree.base import OddToken, Page, Token

MAX_WHOLE_DIGITS = 40
MAX_FRACTION_DIGITS = 20
_LONGEST_DIVISION = 400

FOREIGN_OPERATORS = {
    "==": "=",
    "===": "=",
    "!=": "<>",
    "!==": "<>",
    "=<": "<=",
    "=>": ">=",
    "&&": "and",
    "||": "or",
    "!": "not",
    "×": "*",
    "÷": "/",
    "≔": ":=",
    "←": ":=",
    "\u037e": ";",
    "；": ";",
}
DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212"
_SINGLE_QUOTES = "‘’‚´`"
_DOUBLE_QUOTES = '"“”„«»'

# Python's patterns know no Unicode categories. So the pattern reads a copy of the text, its *shape*,
# in which each letter, mark and invisible character outside ASCII is replaced by one of these.
_LETTER = "\u0100"
_MARK = "\u0300"
_INVISIBLE = "\u200b"
_SPACE = r"[ \t\n\r\f\v]"
_NAME_PART = rf"[A-Za-z0-9_{_LETTER}{_MARK}{_INVISIBLE}]*"
_TOKEN = re.compile(
    rf"""({_SPACE}*+)(
      [A-Za-z_{_LETTER}]{_NAME_PART}(?:[-{DASHES}][A-Za-z{_LETTER}]{_NAME_PART})*
    | [;,()\[\].] | :=
    | [0-9]+(?:\.[0-9]+)?
    | '[^'\r\n]*'
    | (?:\#|//)[^\r\n]* | /\*[^\r\n]*?\*/
    | [<>]= | <> | [=!]==? | =[<>] | && | \|\|
    | ['{_SINGLE_QUOTES}][^'{_SINGLE_QUOTES}\r\n]*['{_SINGLE_QUOTES}]
    | [{_DOUBLE_QUOTES}][^{_DOUBLE_QUOTES}\r\n]*[{_DOUBLE_QUOTES}]
    | ['‘"“][^\r\n;]*
    | {_INVISIBLE}+ | .
    | \Z)""",
    re.VERBOSE,
)


class _Shapes(dict[int, str]):
    def __missing__(self, code: int) -> str:
        character = chr(code)
        category = unicodedata.category(character)
        if code < 128:
            shape = character
        elif character.isspace():
            shape = " "
        elif category[0] == "L":
            shape = _LETTER
        elif category[0] == "M" or category == "Nd":
            shape = _MARK
        else:
            shape = _INVISIBLE if category == "Cf" else character
        self[code] = shape
        return shape


_SHAPES = _Shapes()
_blank = object.__new__  # filling a token in by hand takes half as long as calling its class


def lex(text: str, offset: int, page: Page) -> tuple[list[Token], list[Token]]:
    """The tokens of `text`, which starts at `offset`, and apart from them its comments and invisible characters."""
    shape = text if text.isascii() else text.translate(_SHAPES)
    if offset == 0 and text.startswith("\ufeff"):
        shape = " " + shape[1:]
    reshaped = shape is not text
    known: dict[str, tuple[str, str]] = {spelling: (kind, spelling) for spelling, kind in SPELLINGS.items()}
    tokens: list[Token] = []
    trivia: list[Token] = []
    origin = position = offset - page.shift
    for space, spelling in _TOKEN.findall(shape):
        position += len(space)
        source = text[position - origin : position - origin + len(spelling)] if reshaped else spelling
        plain = known.get(source)
        if plain is not None:
            token: Token = _blank(Token)
            token.kind, token.text = plain
            token.offset = position
            token.page = page
            tokens.append(token)
        elif source.startswith("//") and tokens and _divides(tokens[-1], position - len(space), space, spelling):
            rest, its_trivia = lex(source[2:], position + 2 + page.shift, page)
            tokens += [Token("STRAY", "//", position, page), *rest]
            trivia += its_trivia
        elif source:
            kind, meaning, flaw = _classify(source, spelling)
            if flaw or meaning != source:
                token = OddToken(kind, meaning, position, page, source, flaw)
            else:
                token = Token(kind, meaning, position, page)
                if kind != "COMMENT":
                    known[source] = (kind, meaning)
            if kind in ("COMMENT", "INVISIBLE"):
                trivia.append(token)
            else:
                tokens.append(token)
        position += len(spelling)
    return tokens, trivia


def _divides(previous: Token, gap_start: int, gap: str, shape: str) -> bool:
    """Whether a `//` is more likely Python's division than C's comment: it stands between two operands."""
    adjacent = previous.offset + len(previous.source) == gap_start and not gap.strip(" \t")
    if not adjacent or previous.kind not in ("NAME", "NUMBER", ")", "]") or len(shape) > _LONGEST_DIVISION:
        return False
    words = [word for _, word in _TOKEN.findall(shape[2:].partition("#")[0].partition(";")[0]) if word]
    is_operand = [word not in SPELLINGS and word[0].isalnum() and word not in ("div", "mod") for word in words]
    is_prose = any(one and other for one, other in pairwise(is_operand))
    return bool(words) and (is_operand[0] or words[0] in ("(", "=")) and not is_prose


def is_name(text: str) -> bool:
    tokens, _ = lex(text, 0, Page(0))
    return len(tokens) == 1 and tokens[0].kind == "NAME" and tokens[0].source == text and not tokens[0].flaw


def _classify(source: str, shape: str) -> tuple[str, str, str]:
    """The kind, the meaning and the flaw of a spelling that is not in the grammar."""
    head = shape[0]
    if head == "_" or head.isalpha():
        return _classify_name(source, shape)
    if "0" <= head <= "9":
        whole, _, fraction = source.partition(".")
        too_long = len(whole) > MAX_WHOLE_DIGITS or len(fraction) > MAX_FRACTION_DIGITS
        return "NUMBER", source, "long-number" if too_long else ""
    if head == "#":
        return "COMMENT", source, ""
    if head == "/":
        return "COMMENT", source, "foreign-comment"
    if head == _INVISIBLE:
        return "INVISIBLE", source, "invisible"
    if source in FOREIGN_OPERATORS:
        return FOREIGN_OPERATORS[source], FOREIGN_OPERATORS[source], "foreign-operator"
    if head in DASHES:
        return "-", "-", "dash"
    if head in "'" + _SINGLE_QUOTES + _DOUBLE_QUOTES:
        return _classify_word(source)
    return "STRAY", source, ""


def _classify_name(source: str, shape: str) -> tuple[str, str, str]:
    if source.isascii():
        return "NAME", intern(source), ""
    flaw = ""
    if _INVISIBLE in shape:
        flaw = "invisible"
    elif any(dash in shape for dash in DASHES):
        flaw = "dash"
    visible = "".join("-" if c in DASHES else c for c, like in zip(source, shape, strict=True) if like != _INVISIBLE)
    name = intern(unicodedata.normalize("NFC", visible))
    return SPELLINGS.get(name, "NAME"), name, flaw


def _classify_word(source: str) -> tuple[str, str, str]:
    quotes = _DOUBLE_QUOTES if source[0] in _DOUBLE_QUOTES else "'" + _SINGLE_QUOTES
    if len(source) < 2 or source[-1] not in quotes:
        return ("WORD", f"'{source[1:].rstrip()}'", "open-word") if source[0] in "'‘\"“" else ("STRAY", source, "")
    if source[0] == source[-1] == "'":
        return "WORD", source, ""
    return "WORD", f"'{source[1:-1]}'", "double-quotes" if source[0] == source[-1] == '"' else "curly-quotes"
