"""The restoring function for expressions: from a phrase to the concrete term that it means.

This is the one definition of each colloquial expression. The interpreter and the checker work on terms,
and `spelling` writes them out. A term remembers where it was written.
"""

from __future__ import annotations

from collections.abc import Sequence

from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.shapes import CHAINS, attribute_of, elements_of, without_parentheses

Path = tuple[Node, ...]  # the attributes that lead from a yoke's subject to the part that a lifted `with` speaks of


class Term(Node):
    """An operation of the concrete syntax, named by its `kind`. Names and literals stay tokens.

    `site` is the token that stands for the operation, `phrase` the phrase that it came from.
    """

    __slots__ = ("children", "site", "phrase", "attribute", "text", "_tail")

    def __init__(
        self,
        kind: str,
        children: Sequence[Node],
        site: Node,
        phrase: Node,
        attribute: Node | None = None,
        tail: Node | None = None,
        text: str = "",
    ) -> None:
        self.kind = kind
        self.children = children
        self.site = site
        self.phrase = phrase
        self.attribute = attribute
        self.text = text if attribute is None else attribute.text
        self._tail = tail or phrase

    @property
    def first(self) -> Token:
        return self.phrase.first

    @property
    def last(self) -> Token:
        return self._tail.last


# Phrases that are concrete already: the operation, and where its operands stand.
_PLAIN = {
    "negation": ("not", (1,)),
    "conditional_expression": ("if", (1, 3, 5)),
    "new_list": ("list", (1,)),
    "list_push": ("push", (1, 3)),
    "list_top": ("top", (2,)),
    "list_pop": ("pop", (2,)),
    "new_array": ("array", (1,)),
    "array_element": ("arr", (1, 3)),
    "array_change": ("change-arr", (1, 3, 5)),
    "new_record": ("record", (3,)),
    "attribute_addition": ("add-atr", (3, 5)),
    "attribute_removal": ("remove-atr", (3,)),
    "record_attribute": ("rec", (1,)),
    "attribute_change": ("change-rec", (1, 5)),
}
QUANTIFIERS = frozenset({"all-list", "all-array"})


def term_of(node: Node, path: Path = ()) -> Node:
    """The term of a data or transfer expression."""
    kind, parts = node.kind, node.children
    if not parts:
        return _subject(node, path, "value") if kind == "value" and path else node
    if kind in CHAINS:
        term = term_of(parts[0], path)
        for index in range(1, len(parts), 2):
            sign, right = parts[index], parts[index + 1]
            term = Term(sign.kind, (term, term_of(right, path)), sign, node, None, right)
        return term
    if kind == "selection":
        term = term_of(parts[0], path)
        for selector in parts[1:]:
            dot, _, inside, _ = selector.children
            if selector.kind == "index_selector":
                term = Term("arr", (term, term_of(inside, path)), dot, node, None, selector)
            else:
                term = Term("rec", (term,), dot, node, inside, selector)
        return term
    if kind in _PLAIN:
        name, places = _PLAIN[kind]
        return Term(name, [term_of(parts[place], path) for place in places], parts[0], node, attribute_of(node))
    if kind == "parentheses":
        return term_of(parts[1], path)
    if kind == "function_call":
        return Term("call", (), parts[0], node)
    if kind == "minus":
        operand = without_parentheses(parts[1])
        if operand.kind == "NUMBER":
            return Term("NUMBER", (), parts[0], node, text="-" + operand.text)
        zero = Term("NUMBER", (), parts[0], parts[0], text="0")
        return Term("-", (zero, term_of(operand, path)), parts[0], node)
    return _literal(node) or _about_the_subject(node, path)


def _literal(node: Node) -> Node | None:
    kind, parts = node.kind, node.children
    if kind == "list_literal":
        *others, last = elements_of(parts[1])
        term: Node = Term("list", (term_of(last),), parts[0], node)
        for element in reversed(others):
            term = Term("push", (term_of(element), term), parts[0], node)
    elif kind in ("array_literal", "array_addition"):
        if kind == "array_literal":
            first, *others = elements_of(parts[1])
            term = Term("array", (term_of(first),), parts[0], node)
        else:
            term, others = term_of(parts[1]), elements_of(parts[3])
        for element in others:
            term = Term("add-to-arr", (term, term_of(element)), parts[0], node)
    elif kind == "array_changes":
        term = term_of(parts[1])
        for change in parts[3::2]:
            index, sign, element = change.children
            term = Term("change-arr", (term, term_of(index), term_of(element)), sign, node)
    elif kind == "record_literal":
        name, _, value = parts[1].children
        term = Term("record", (term_of(value),), parts[0], node, name)
        for pair in parts[3::2]:
            name, _, value = pair.children
            term = Term("add-atr", (term_of(value), term), parts[0], node, name)
    else:
        return None
    return term


def _about_the_subject(node: Node, path: Path) -> Node:
    """The phrases that only transfers have. Where the subject is not named, its term has no text."""
    parts = node.children
    word = parts[0]
    if node.kind == "current_attribute":
        return Term("rec", (_subject(word, path),), word, node, attribute_of(node))
    if node.kind == "current_element":
        return Term("arr", (_subject(word, path), term_of(parts[-2], path)), word, node)
    if node.kind == "quantifier":
        subject = term_of(parts[1], path) if len(parts) == 5 else _subject(word, path)
        return Term(word.kind.replace("-of", ""), (subject, term_of(parts[-2])), word, node)
    named = "value" if word.kind in ("small-number", "increasing") else ""
    subject = term_of(parts[2], path) if len(parts) > 1 else _subject(word, path, named)
    return Term("is-" + word.kind if word.kind in ("boolean", "number", "word") else word.kind, (subject,), word, node)


def _subject(place: Node, path: Path, text: str = "") -> Node:
    term = Term("value", (), place, place, text="" if path else text)
    for attribute in path:
        term = Term("rec", (term,), place, place, attribute)
    return term


def type_term_of(node: Node) -> Node:
    """The term of a type expression, with every inner `with` lifted to one replacement around it."""
    term, yoke = _lift(node, ())
    return term if yoke is None else Term("replace-transfer-in", (term, yoke), node.first, node)


def _lift(node: Node, path: Path) -> tuple[Node, Node | None]:
    kind, parts = node.kind, node.children
    if kind == "yoked":
        term, yoke = _lift(parts[0], path)
        return term, _join(yoke, term_of(parts[2], path), node)
    if kind == "enclosed_type":
        term, yoke = _lift(parts[1], path)
        return term, yoke or Term("true", (), parts[0], parts[0], text="true")
    if kind in ("list_type", "array_type"):
        sort = kind.removesuffix("_type")
        term, yoke = _lift(parts[1], ())
        if yoke is not None:
            yoke = Term(f"all-{sort}", (_subject(parts[0], path), yoke), parts[0], node)
        return Term(f"{sort}-type", (term,), parts[0], node), yoke
    if kind == "record_type":
        term, yoke = node, None
        for attribute in parts[1:-1]:
            if attribute.children:
                name = attribute.children[0]
                inner, its_yoke = _lift(attribute.children[2], (*path, name))
                first = term is node
                operands = (inner,) if first else (term, inner)
                term = Term("record-type" if first else "expand-record-type", operands, parts[0], node, name)
                yoke = _join(yoke, its_yoke, node)
        return term, yoke
    if kind == "expanded_type":
        operands = (type_term_of(parts[1]), type_term_of(parts[5]))
        return Term("expand-record-type", operands, parts[0], node, parts[3]), None
    if kind == "replaced_transfer":
        return Term("replace-transfer-in", (type_term_of(parts[1]), term_of(parts[3])), parts[0], node), None
    return node, None


def _join(left: Node | None, right: Node | None, phrase: Node) -> Node | None:
    if left is None or right is None:
        return left or right
    return Term("and", (left, right), phrase, phrase)


def attribute_named(term: Node) -> tuple[str, ...]:
    """The last argument of an operation that names an attribute."""
    return (term.text,) if isinstance(term, Term) and term.attribute is not None else ()


def conjuncts_of(term: Node) -> list[Node]:
    found, pending = [], [term]
    while pending:
        term = pending.pop()
        if term.kind == "and":
            pending += term.children[::-1]
        else:
            found.append(term)
    return found


def names_in(term: Node) -> list[Node]:
    return [node for node in term.walk() if node.kind == "NAME"]
