"""Where the name `assert` begins an instruction. No word is reserved for it, so older programs keep their meaning."""

from __future__ import annotations

from lingua_core.syntax.parsing.table import ACTIONS, GOTOS, START
from lingua_core.syntax.tree.base import Token

_BEGIN_AN_EXPRESSION = frozenset(ACTIONS[ACTIONS[ACTIONS[START]["begin-program"]]["while"]])
_ALSO_CONTINUE_ONE = frozenset({"(", "-"})
_ONLY_AMONG_ITEMS = frozenset({";", ":=", "return"})
_END_A_FUNCTION = frozenset({"endfun", "end", "END"})


def begins_assertion(state: int, tokens: list[Token], index: int) -> bool:
    """Whether the `assert` at `index` is the keyword, when the parser is about to shift it in `state`."""
    if ACTIONS[state].get("assert", -1) < 0:
        return False
    following = tokens[index + 1].kind
    if "data" not in GOTOS[state]:
        return following not in (":=", ".")
    # At the start of a function an expression may begin too.
    if following in _ALSO_CONTINUE_ONE:
        return tokens[index - 1].kind != ")" and _function_has_items(tokens, index)
    return following in _BEGIN_AN_EXPRESSION


def _function_has_items(tokens: list[Token], index: int) -> bool:
    """Inside the `if` that a function starts with, only what comes later tells an instruction from an expression."""
    while tokens[index].kind not in _ONLY_AMONG_ITEMS and tokens[index].kind not in _END_A_FUNCTION:
        index += 1
    return tokens[index].kind in _ONLY_AMONG_ITEMS
