"""The parse table and the keywords, as built from grammar.lark."""

from __future__ import annotations

import json
from sys import intern
from typing import Any

from lingua_core.syntax.parsing.table_format import GRAMMAR_PATH, TABLE_PATH, fingerprint, read


def _load() -> Any:
    grammar = read(GRAMMAR_PATH)
    table = json.loads(read(TABLE_PATH))
    if table["fingerprint"] == fingerprint(grammar):
        return table
    from lingua_core.syntax.parsing.table_builder import build

    return build(grammar)


_table = _load()

START: int = _table["start"]
ITEM_STATES: int = _table["item_states"]
# An action is the state to shift to, or the complement (~) of the rule to reduce by.
ACTIONS: list[dict[str, int]] = [{intern(kind): move for kind, move in row.items()} for row in _table["actions"]]
GOTOS: list[dict[str, int]] = [{intern(name): move for name, move in row.items()} for row in _table["gotos"]]
RULES: list[tuple[str, int, str]] = [(intern(name), size, intern(kind)) for name, size, kind in _table["rules"]]
ENDINGS: list[list[tuple[int, str, str]]] = _table["endings"]
SPELLINGS: dict[str, str] = {text: intern(kind) for text, kind in _table["spellings"].items()}
KEYWORDS = frozenset(text for text in SPELLINGS if text[0].isalpha())

# The tokens that can follow an item. None can continue one, so an item before them parses the same anywhere.
AFTER_ITEM = frozenset(ACTIONS[GOTOS[ACTIONS[START]["begin-program"]]["item"]])
BETWEEN_ITEMS = ACTIONS[GOTOS[ACTIONS[START]["begin-program"]]["_items"]][";"]


class _Climbs(dict[tuple[int, int, str], int]):
    """The state reached by a run of one-symbol reductions that make no node.

    A bare operand climbs ten levels of precedence; remembering the outcome halves the time to parse.
    """

    def __missing__(self, key: tuple[int, int, str]) -> int:
        below, state, kind = key
        while (action := ACTIONS[state].get(kind, 0)) < 0:
            name, size, node_kind = RULES[~action]
            if size != 1 or node_kind:
                break
            state = GOTOS[below][name]
        self[key] = state
        return state


CLIMBS = _Climbs()
