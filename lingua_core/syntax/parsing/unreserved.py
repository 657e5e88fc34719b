"""Where a word that is not reserved, such as `assert`, is a keyword.

It is one only where a name would be a syntax error, so programs that use the word as a name keep their meaning.
"""

from __future__ import annotations

from typing import assert_never

from lingua_core.syntax.constructs import UNRESERVED, Position
from lingua_core.syntax.parsing.table import ACTIONS, START
from lingua_core.syntax.tree.base import Token

_BEGIN_AN_EXPRESSION = frozenset(ACTIONS[ACTIONS[ACTIONS[START]["begin-program"]]["while"]])
_ALSO_CONTINUE_ONE = frozenset({"(", "-"})
_AFTER_A_TARGET = (":=", ".")
_AFTER_A_DECLARED_NAME = ("as", ",")
_NEVER_IN_AN_EXPRESSION = frozenset({";", ":=", "return", "endfun", "end", "END"})


def kind_at(state: int, tokens: list[Token], index: int) -> str:
    """The kind as which the parser reads a token whose text is in UNRESERVED: the word itself, or else its own.

    `state` is the parser's after the token before, ahead of any reduction.
    """
    token = tokens[index]
    if token.kind == "NAME" and token.text in ACTIONS[state] and _is_keyword(state, tokens, index):
        return token.text
    return token.kind


def _is_keyword(state: int, tokens: list[Token], index: int) -> bool:
    following = tokens[index + 1]
    position = UNRESERVED[tokens[index].text]
    match position:
        case Position.AFTER_EXPRESSION:
            # Commas are optional, so the next formal or attribute may follow a yoke directly.
            return following.kind not in (*_AFTER_A_DECLARED_NAME, *_AFTER_A_TARGET)
        case Position.RANGE_START:
            return following.kind == "NAME" and tokens[index + 2].kind == "from"
        case Position.CONTRACT:
            return following.kind in _BEGIN_AN_EXPRESSION and not _is_name_in_a_result(state, tokens, index)
        case Position.ITEM_START:
            if _may_begin_an_expression(state):
                return following.kind in _BEGIN_AN_EXPRESSION and not _is_name_in_a_result(state, tokens, index)
            return following.kind not in _AFTER_A_TARGET
        case _:
            assert_never(position)


def _may_begin_an_expression(state: int) -> bool:
    """At the start of a function one may, as well as an item."""
    return "NUMBER" in ACTIONS[state]


def _is_name_in_a_result(state: int, tokens: list[Token], index: int) -> bool:
    """`assert (x)` and `pre - 1` may be all that a function consists of. Only what comes later tells."""
    following = tokens[index + 1]
    is_operator = UNRESERVED.get(following.text) is Position.AFTER_EXPRESSION
    if not _may_begin_an_expression(state) or not (is_operator or following.kind in _ALSO_CONTINUE_ONE):
        return False
    stop = index
    while tokens[stop].kind not in _NEVER_IN_AN_EXPRESSION:
        stop += 1
    if tokens[stop].kind == "end":
        return tokens[stop + 1].kind != "proc"
    if tokens[stop].kind == "return":
        opens_the_body = tokens[index - 1].kind not in ("then", "else")
        return opens_the_body and not is_operator
    return tokens[stop].kind in ("endfun", "END")
