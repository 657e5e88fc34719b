"""The denotations of type expressions, and of the transfer expressions in them."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.semantics.bodies import SIMPLE_BODIES
from lingua_core.semantics.body_rules import TYPE_RULES
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import charge
from lingua_core.semantics.state import State, find, look_up, read
from lingua_core.semantics.transfers import Transfer, Type
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import TYPE_ALIASES
from lingua_core.syntax.tree.terms import attribute_named, names_in


def denote_transfer(term: Node) -> Callable[[State], Transfer]:
    names = names_in(term)
    if not names:
        constant = Transfer(term, {})
        return lambda _: constant
    return lambda state: Transfer(term, {name.text: read(state, name) for name in names})


def denote_type(term: Node) -> Callable[[State], Type]:
    if term.kind in SIMPLE_BODIES:
        simple = Type(SIMPLE_BODIES[term.kind])
        return lambda _: simple
    if term.kind == "NAME":
        return lambda state: _named(state, term)
    if term.kind == "replace-transfer-in":
        base, transfer = denote_type(term.children[0]), denote_transfer(term.children[1])
        return lambda state: Type(base(state).body, transfer(state))
    parts, rule = [denote_type(part) for part in term.children], TYPE_RULES[term.kind]
    attribute = attribute_named(term)

    def construct(state: State) -> Type:
        types = [part(state) for part in parts]
        try:
            body = rule(*[part.body for part in types], *attribute)
        except AbstractError as error:
            error.node = error.place_in(term)
            raise
        assert body is not None
        charge(len(body.attributes) >> 3)
        return Type(body, types[0].yoke if term.kind == "expand-record-type" else None)

    return construct


def _named(state: State, name: Node) -> Type:
    if name.text in TYPE_ALIASES and find(state, name.text) is None:
        return Type(SIMPLE_BODIES[TYPE_ALIASES[name.text]])
    found: Type = look_up(state, name, "type").type
    return found
