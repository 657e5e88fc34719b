"""The constructs that are open at a place, read off the parser's stack."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.syntax.recovery.recognizer import Stack, pending_rules
from lingua_core.syntax.recovery.repairs import closer_in
from lingua_core.syntax.tree.base import Token

_LISTS = {
    "function_arguments": "arguments",
    "procedure_arguments": "arguments",
    "function_parameters": "parameters",
    "procedure_parameters": "parameters",
}
_NEAR = 80
_UNCLOSED = (":=", "call", "yoke", "assert")


class Construct(NamedTuple):
    """A phrase that has begun, and that the next token may continue.

    `kind` is its first keyword or bracket; or ":=" for an assignment, "arguments" or "parameters".
    `tokens` are its own so far, without those of the finished phrases inside it.
    `name` is what it declares, assigns or calls. `closer` is "" for a construct that has none.
    """

    kind: str
    tokens: tuple[Token, ...]
    name: Token | None
    closer: str

    def has(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.tokens)


def opener_awaiting(stack: Stack, closer: str) -> Token | None:
    """The first word of the innermost construct that this would close."""
    return next((each.tokens[0] for each in open_constructs(stack, _NEAR) if each.closer == closer), None)


def open_constructs(stack: Stack, limit: int) -> list[Construct]:
    """Innermost first, as far out as `limit` missing tokens reach."""
    found: list[Construct] = []
    tokens: list[Token] = []
    missing: list[str] = []
    for rule, read, rest in pending_rules(stack, limit):
        tokens = [token for token in read if token is not None] + tokens
        missing += rest
        if rule.startswith("_"):
            continue  # one of the grammar's helper rules, which belong to the phrase around them
        if tokens:
            kind = _LISTS.get(rule, tokens[0].kind)
            if rule == "item" and kind == "NAME":
                kind = "assert" if tokens[0].text == "assert" and ":=" not in [*rest, tokens[-1].kind] else ":="
            name = next((token for token in tokens[:2] if token.kind == "NAME" and rule not in _LISTS), None)
            name = None if kind == "assert" else name
            if found and found[-1].kind in _LISTS.values() and found[-1].name is None:
                found[-1] = found[-1]._replace(name=name)
            closer = closer_in((tokens[-1].kind, *missing)) if missing else ""
            if closer or kind in _UNCLOSED:
                found.append(Construct(kind, tuple(tokens), name, closer))
        tokens, missing = [], []
    return found
