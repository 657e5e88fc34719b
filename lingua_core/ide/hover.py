"""Hover: what a phrase is, what is known of it, and what it stands for. The most useful comes first."""

from __future__ import annotations

from bisect import bisect_left
from itertools import groupby
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES, Use
from lingua_core.checker.ranges.deciding import FAILS
from lingua_core.checker.ranges.descriptions import what_is_known
from lingua_core.checker.ranges.facts import UNKNOWN, Fact, anything, options_of
from lingua_core.checker.ranges.flow import UNSET, Yoke
from lingua_core.checker.ranges.yokes import spell_yoke
from lingua_core.diagnostics.diagnostic import Edit, apply_edits, printable, shorten
from lingua_core.ide import domains, markup
from lingua_core.ide.attributes import bodies_with
from lingua_core.ide.cursor import comment_above, heading, token_at
from lingua_core.semantics.bodies import as_type, in_paper_notation
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.printing.rewriting import Rewriter
from lingua_core.syntax.printing.spelling import Concrete
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.shapes import (
    ATOMS,
    CHAINS,
    DECLARATIONS,
    ITEMS,
    PARTS_OF_PHRASES,
    actuals_of,
    attribute_of,
    data_of,
    inner_items,
    sort_at,
    without_parentheses,
)
from lingua_core.syntax.tree.terms import Term, term_of

_WIDEST = 240
_MOST_VERDICTS = 3


class Hover(NamedTuple):
    """Each block is a line of "code", a "comment" of the user's, or a "message" with code in backticks."""

    start: int
    end: int
    blocks: list[tuple[str, str]]
    places: tuple[tuple[int, int], ...] = ()

    def with_verdicts(self, messages: list[str]) -> Hover:
        return self._replace(blocks=[*self.blocks, *(("message", message) for message in messages)])

    def as_data(self) -> list[dict[str, object]]:
        pieces = [markup.runs(text) if kind == "message" else [(kind == "code", text)] for kind, text in self.blocks]
        runs = [[{"code": is_code, "text": text} for is_code, text in each] for each in pieces]
        return [{"kind": kind, "runs": each} for (kind, _), each in zip(self.blocks, runs, strict=True)]

    def as_markdown(self) -> str:
        writers = {"code": markup.code_block, "comment": markup.escaped, "message": markup.prose}
        # Messages share one paragraph, which saves a third of the height.
        groups = groupby(self.blocks, key=lambda block: block[0])
        return "\n\n".join("  \n".join(writers[kind](text) for _, text in blocks) for kind, blocks in groups)

    def as_plain_text(self) -> str:
        return "\n".join(printable(text if kind != "message" else markup.plain(text)) for kind, text in self.blocks)


def hover(analysis: Analysis, offset: int) -> Hover | None:
    token = token_at(analysis.parsed, offset)
    return _Hovering(analysis, analysis.path_to(token)).result() if token else None


class _Hovering:
    def __init__(self, analysis: Analysis, path: list[Node]) -> None:
        self._analysis = analysis
        self._path = path
        self._token = path[-1].first
        self._notes = analysis.notes_at(self._token)
        self._blocks: list[tuple[str, str]] = []

    def result(self) -> Hover:
        path, token = self._path, self._token
        use, sort = self._analysis.use_of(token), sort_at(path)
        place = len(path) - 2
        while path[place].kind in PARTS_OF_PHRASES or path[place - 1].kind == "function_arguments":
            place -= 1
        phrase, marked = path[place], path[-1]
        if use is not None and use.symbol.kind in domains.OF_SYMBOL:
            categories = self._name(use, phrase, sort)
        elif attribute_of(path[-2]) is token:
            categories = self._attribute(phrase, sort)
        elif sort and phrase.kind not in ("procedure_arguments", "actuals"):
            marked = self._expression(token if self._is_atom(token, path[-2]) else phrase, sort)
            categories = [domains.OF_SORT[sort]]
        else:
            categories = self._item(phrase)
        for name, *equations in categories:
            self._say(f"{name}: " + ", ".join(f"`{equation}`" for equation in equations))
        return Hover(marked.start, marked.end, self._blocks, ((marked.start, marked.end),))

    @staticmethod
    def _is_atom(token: Token, parent: Node) -> bool:
        names_an_operation = parent.kind in ("transfer_operation", "function_call") and parent.children[0] is token
        return token.kind in ATOMS and not names_an_operation

    def _say(self, message: str) -> None:
        self._blocks.append(("message", message))

    def _name(self, use: Use, phrase: Node, sort: str) -> list[domains.Category]:
        symbol, slot = use.symbol, use.slot
        self._blocks.append(("code", shorten(heading(symbol), _WIDEST)))
        if comment := comment_above(self._analysis.parsed, symbol.name if symbol.role else symbol.declaration):
            self._blocks.append(("comment", shorten(comment, 400)))
        if symbol.summary is not None:
            self._fact(symbol.summary.result, "Result")
        elif slot is not None and slot.standing == UNSET:
            self._say("Value: Ω (none yet)")
            self._body(slot.fact)
        else:
            self._fact(anything(symbol.type.body) if slot is None else slot.fact)
        if symbol.kind in ("variable", "type"):
            self._yoke(symbol.type.yoke if slot is None else slot.yoke)
        self._verdicts([self._token, *_tested_by(phrase), *self._places_of_parent()])
        own = domains.OF_SORT["transfer"] if sort == "transfer" else domains.OF_SYMBOL[symbol.kind]
        if use.access == DECLARES and symbol.kind in ("variable", "type"):
            return [domains.OF_PHRASE[phrase.kind], own]
        return [own, domains.OF_SORT["data"]] if phrase.kind == "function_call" else [own]

    def _attribute(self, phrase: Node, sort: str) -> list[domains.Category]:
        name = self._token.text
        term = self._notes.terms.get(self._path[-2].children[0]) if phrase.kind == "selection" else None
        term = term or self._notes.terms.get(phrase)
        for body in bodies_with(self._notes, term)[:1] if term else ():
            if name in body.attributes:
                self._blocks.append(("code", f"{name} as {as_type(body.attributes[name], _WIDEST)}"))
                known = self._notes.facts.get(term) if term and term.kind == "rec" else None
                self._fact(known or anything(body.attributes[name]))
                self._say(f"Attribute of `{as_type(body, 100)}`")
        if self._path[-2].kind == "attribute_type" and (written := self._path[-2].children[2]).kind == "yoked":
            self._say(f"Yoke: `{shorten(flat_text(written.children[2]), _WIDEST)}`")
        if self._path[-2].kind == "attribute_type" and (comment := comment_above(self._analysis.parsed, self._token)):
            self._blocks.append(("comment", shorten(comment, 400)))
        if self._path[-2].kind != "attribute_type":
            self._concrete_expression(term if term and phrase.kind == "selection" else phrase, sort)
        return [domains.OF_SORT[sort]] if sort else []

    def _expression(self, node: Node, sort: str) -> Node:
        """Returns the phrase that the hover is about."""
        notes, token = self._notes, self._token
        if sort == "type":
            self._type(node)
            self._concrete_expression(node, sort)
            return node
        site = self._path[-2].children[0] if self._path[-2].kind.endswith("_selector") and node.children else token
        in_chain = node.kind in CHAINS or node.kind == "selection"
        term = notes.terms.get(site if in_chain else without_parentheses(node), without_parentheses(node))
        self._fact(notes.facts.get(term, UNKNOWN))
        self._verdicts([term, node, *term.children, *self._places_of_parent()] if term.children else [node])
        if (
            term.kind in OPERATIONS
            and term.kind.removeprefix("is-") == node.first.kind != "-"
            and not node.kind.endswith("_literal")
        ):
            self._say(f"`{node.first.text}` {OPERATIONS[term.kind].meaning}")
        self._concrete_expression(term if in_chain else node, sort)
        return term if in_chain else node

    def _type(self, node: Node) -> None:
        base = node
        while base.kind in ("yoked", "enclosed_type"):
            base = base.children[base.kind == "enclosed_type"]
        known = self._notes.type_of(node) or self._notes.type_of(base)
        if known is not None:
            self._body(anything(known.body))
            if node.kind == "yoked":
                self._say(f"Yoke: `{shorten(flat_text(node.children[2]), _WIDEST)}`")
            elif known.yoke is not None:
                self._yoke(known.yoke)

    def _item(self, phrase: Node) -> list[domains.Category]:
        kind = phrase.kind
        if kind == "block":
            before = phrase.children[bisect_left(phrase.children, self._token.start, key=start_of) - 1]
            kind = "preamble" if before.kind in DECLARATIONS else kind
        if kind == "assignment":
            self._fact(self._notes.fact_of(phrase.children[2]))
        self._verdicts(_tested_by(phrase))
        item = next((node for node in reversed(self._path) if node.kind in ITEMS), None)
        if item is not None and kind not in ("block", "preamble", "program"):
            self._concrete_item(item)
        return [domains.OF_PHRASE[kind], *([("Its declarations", domains.PREAMBLE)] if kind == "program" else [])]

    def _fact(self, fact: Fact, noun: str = "Value") -> None:
        if known := what_is_known(fact):
            self._say(f"{noun}: {shorten(known, _WIDEST)}")
        self._body(fact, "Body" if noun == "Value" else "Body of the result")

    def _body(self, fact: Fact, noun: str = "Body") -> None:
        bodies = [option.body for option in options_of(fact) if option.body is not None]
        room = 150 // max(1, len(bodies))
        if bodies:
            spelt = (f"`{as_type(body, room)}`, in the paper `{in_paper_notation(body, room)}`" for body in bodies)
            self._say(f"{noun}: " + "; or, on another path, ".join(spelt))

    def _yoke(self, yoke: Yoke | None) -> None:
        if yoke is None:
            self._say("Yoke: none (TT)")
        elif yoke.term is not None:
            self._say(f"Yoke: `{spell_yoke(yoke, _WIDEST)}`")

    def _places_of_parent(self) -> list[Node]:
        """The parentheses around the hovered phrase, if any: a yoke is tested on the whole assigned expression."""
        return [node for node in self._path[-4:] if node.kind == "parentheses"]

    def _verdicts(self, places: list[Node]) -> None:
        decisions = [each for place in dict.fromkeys(places) for each in self._notes.decisions.get(place, {}).values()]
        for decision in decisions[:_MOST_VERDICTS]:
            reason = shorten(decision.reason(), _WIDEST)
            said = reason if decision.verdict == FAILS else f"{decision.claim} ({reason})"
            self._say(f"{decision.verdict.capitalize()}: {said}")

    def _is_alias(self, name: Node) -> bool:
        return name not in self._notes.uses

    def _concrete_expression(self, node: Node, sort: str) -> None:
        if not sort or any(token.flaw for token in (node.phrase if isinstance(node, Term) else node).tokens()):
            return
        if isinstance(node, Term):
            # The checker's term may be part of a lifted yoke; the phrase by itself is what was asked about.
            own = next(part for part in term_of(node.phrase).walk() if getattr(part, "site", None) is node.site)
            concrete = Concrete().spell(own, sort)
        else:
            concrete = Rewriter(self._analysis.parsed, is_alias=self._is_alias).spell(node, sort)
        self._show_concrete(concrete, node.start, node.end)

    def _concrete_item(self, item: Node) -> None:
        parsed, inner = self._analysis.parsed, inner_items(item)
        if item in parsed.damaged:
            return
        start, end = item.start, item.children[1 + (item.kind in DECLARATIONS)].end if inner else item.end
        edits = Rewriter(parsed, is_alias=self._is_alias).own_edits(item)
        edits = [edit for edit in edits if edit.start < end]
        comments = parsed.buffer.comments_between(start, end)
        if edits and not comments:
            shifted = [Edit(edit.start - start, edit.end - start, edit.text) for edit in edits]
            lines = apply_edits(parsed.text[start:end], shifted).splitlines()
            self._show_concrete(" ".join(line.strip() for line in lines) + " …" * bool(inner), start, end)

    def _show_concrete(self, concrete: str, start: int, end: int) -> None:
        if "".join(concrete.split()) != "".join(self._analysis.parsed.text[start:end].split()):
            self._say("In the concrete syntax:")
            self._blocks.append(("code", shorten(concrete, _WIDEST)))


def _tested_by(phrase: Node) -> list[Node]:
    """The places where an instruction, a call or a function tests a yoke."""
    if phrase.kind in ("procedure_call", "function_call"):
        return [actual for actuals in actuals_of(phrase) for actual in actuals]
    if phrase.kind == "yoke_replacement":
        return [phrase.children[3]]
    expression = data_of(phrase) if phrase.kind in ("assignment", "function") else None
    return [] if expression is None else [expression]
