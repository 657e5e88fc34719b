"""Terms as one line of text: in the concrete syntax, or as colloquially as they can be written."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import COMPARISONS, TYPE_ALIASES, actuals_of
from lingua_core.syntax.tree.terms import QUANTIFIERS, Term

_NOT, _GLUE, _SUM, _MINUS, _ATOM = 3, 5, 6, 8, 9
_LEVELS = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, 4), "glue": _GLUE, "+": _SUM, "-": _SUM, "*": 7, "/": 7}

# `$` stands for the next operand and `@` for the attribute.
_DATA_FORMS = {
    "if": "if $ then $ else $ fi",
    "list": "list $ ee",
    "push": "push $ on $ ee",
    "array": "array $ ee",
    "arr": "arr $ at $ ee",
    "add-to-arr": "add-to-arr $ new $ ee",
    "change-arr": "change-arr $ at $ by $ ee",
    "record": "record @ of-value $ ee",
    "add-atr": "add-atr @ of-value $ to $ ee",
    "remove-atr": "remove-atr @ from $ ee",
    "rec": "rec $ at @ ee",
    "change-rec": "change-rec $ at @ by $ ee",
}
_TYPE_FORMS = {
    "list-type": "list-type $ ee",
    "array-type": "array-type $ ee",
    "record-type": "record-type @ as $ ee",
    "expand-record-type": "expand-record-type $ at @ by $ ee",
}


class Concrete:
    """`is_alias` says whether a `string` or `real` is unbound, and so stands for `word` or `number`."""

    def __init__(self, is_alias: Callable[[Node], bool] = lambda name: False) -> None:
        self._is_alias = is_alias
        self._out: list[str] = []

    def spell(self, term: Node, sort: str, as_operand: bool = False) -> str:
        self._out = []
        self._write(term, sort, _ATOM if as_operand else 0)
        return "".join(self._out)

    def _write(self, term: Node, sort: str, level: int = 0) -> None:
        """Write a term where only operators of at least `level` can stand without parentheses."""
        kind, parts = term.kind, term.children
        if kind in _LEVELS or kind == "not":
            self._operator(term, sort, level)
        elif kind == "call" and isinstance(term, Term):
            self._out.append(f"{term.site.text}({self._arguments([name.text for name in actuals_of(term.phrase)[0]])})")
        elif not parts:
            alias = sort == "type" and term.text in TYPE_ALIASES and self._is_alias(term)
            text = TYPE_ALIASES[term.text] if alias else term.text
            self._out.append(f"({text})" if level > _MINUS and text.startswith("-") else text)
        elif kind == "replace-transfer-in":
            self._fill("replace-transfer-in $ by ", term, sort)
            self._write(parts[1], "transfer")
            self._out.append(" ee")
        elif sort == "transfer" or kind in ("top", "pop"):
            self._about_a_subject(term, sort)
        else:
            self._compound(term, sort)

    def _arguments(self, names: list[str]) -> str:
        return ", ".join(names) or "empty-ap"

    def _compound(self, term: Node, sort: str) -> None:
        self._fill((_TYPE_FORMS if sort == "type" else _DATA_FORMS)[term.kind], term, sort)

    def _fill(self, form: str, term: Node, sort: str) -> None:
        first, *pieces = form.replace("@", term.text).split("$")
        self._out.append(first)
        for part, piece in zip(term.children, pieces, strict=False):
            self._write(part, sort)
            self._out.append(piece)

    def _operator(self, term: Node, sort: str, level: int) -> None:
        own = _LEVELS.get(term.kind, _NOT)
        enclosed = own < level or self._always_enclosed(term)
        self._out.append("(" * enclosed)
        if term.kind == "not":
            self._out.append("not ")
        else:
            self._write(term.children[0], sort, own + (term.kind in COMPARISONS))
            self._out.append(f" {term.kind} ")
        self._write(term.children[-1], sort, own + (term.kind != "not"))
        self._out.append(")" * enclosed)

    def _always_enclosed(self, term: Node) -> bool:
        return term.kind != "glue"

    def _about_a_subject(self, term: Node, sort: str) -> None:
        kind, subject = term.kind, term.children[0]
        implied = subject.kind == "value" and not subject.text
        if kind in QUANTIFIERS:
            self._fill(f"{kind} $$ ee" if implied else f"all-of-{kind[4:]} $ with $ ee", term, sort)
        elif kind == "rec":
            self._write(subject, sort, _ATOM)
            self._out.append(f"record.{term.text}" if implied else f".({term.text})")
        elif kind == "arr":
            self._write(subject, sort, _ATOM)
            self._out.append("array[" if implied else ".[")
            self._write(term.children[1], sort)
            self._out.append("]")
        else:
            self._fill(kind.removeprefix("is-") + ("" if implied else "($)"), term, sort)


class Colloquial(Concrete):
    def spell(self, term: Node, sort: str, as_operand: bool = False) -> str:
        # Only the outermost replacement can become `with`: an inner one would be lifted, and mean more.
        if term.kind == "replace-transfer-in":
            return f"{super().spell(term.children[0], sort)} with {super().spell(term.children[1], 'transfer')}"
        return super().spell(term, sort, as_operand)

    def _arguments(self, names: list[str]) -> str:
        return ", ".join(names)

    def _always_enclosed(self, term: Node) -> bool:
        return False

    def _operator(self, term: Node, sort: str, level: int) -> None:
        left, right = term.children[0], term.children[-1]
        if term.kind == "-" and left.text == "0" and right.kind != "NUMBER" and level <= _MINUS:
            self._out.append("-")
            self._write(right, sort, _ATOM)
        else:
            super()._operator(term, sort, level)

    def _compound(self, term: Node, sort: str) -> None:
        kind = term.kind
        links, base = _spine(term, 1 if kind in ("push", "add-atr") else 0)
        if kind in ("arr", "rec"):
            self._about_a_subject(term, sort)
        elif kind == "push" and base.kind == "list":
            self._listed("list [", [("", link.children[0]) for link in (*links, base)], "]", sort)
        elif kind == "add-to-arr" and base.kind == "array":
            self._listed("array [", [("", link.children[-1]) for link in (base, *links[::-1])], "]", sort)
        elif kind == "add-to-arr" and len(links) > 1:
            self._fill("add-to-arr $", links[-1], sort)
            self._listed(" new [", [("", link.children[1]) for link in links[::-1]], "] ee", sort)
        elif kind == "change-arr" and len(links) > 1:
            self._fill("change-arr $ by ", links[-1], sort)
            for link in links[::-1]:
                self._write(link.children[1], sort, _SUM)
                self._listed("", [(" <= ", link.children[2])], " ee" if link is term else ", ", sort)
        elif kind in ("add-atr", "record") and (kind == "record" or base.kind == "record"):
            pairs = [term] if kind == "record" else [base, *links[::-1]]
            self._listed("record ", [(f"{pair.text} <= ", pair.children[0]) for pair in pairs], " ee", sort)
        elif kind == "expand-record-type" and base.kind == "record-type":
            pairs = [base, *links[::-1]]
            self._listed("record-type ", [(f"{pair.text} as ", pair.children[-1]) for pair in pairs], " ee", sort)
        else:
            super()._compound(term, sort)

    def _listed(self, opener: str, entries: list[tuple[str, Node]], closer: str, sort: str) -> None:
        self._out.append(opener)
        for number, (label, term) in enumerate(entries):
            self._out.append(f", {label}" if number else label)
            self._write(term, sort)
        self._out.append(closer)


def _spine(term: Node, position: int) -> tuple[list[Node], Node]:
    """A term and the operands of its own kind nested at `position`, outermost first; then the operand below."""
    links: list[Node] = []
    kind = term.kind
    while term.kind == kind and (not links or kind not in ("arr", "rec")):
        links.append(term)
        term = term.children[position]
    return links, term


def colloquial(term: Node, sort: str) -> str:
    return Colloquial().spell(term, sort)
