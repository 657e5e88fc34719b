"""A checked text: its tree, and the questions that diagnostics and editor features ask of the notes."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cached_property

from lingua_core.checker.notes import DECLARES, Notes, Use
from lingua_core.checker.programs import Checked, Checker
from lingua_core.checker.symbols import UNKNOWN_TYPE, Symbol, result_symbol
from lingua_core.semantics.meter import never
from lingua_core.syntax.document import Document, Parse
from lingua_core.syntax.tree.base import Node, Token, path_to
from lingua_core.syntax.tree.expressions import RangeExpression
from lingua_core.syntax.tree.items import Declaration, File, Postcondition, Precondition, ProcedureDeclaration, Routine
from lingua_core.syntax.tree.shapes import declared_names, inner_items


class Analysis:
    """A parsed and checked text. It is valid until its source is edited."""

    def __init__(self, parsed: Parse, checked: Checked) -> None:
        self.parsed = parsed
        self.root = parsed.root
        self.lines = parsed.lines
        self.units, self.main, self.shared = checked

    def all_notes(self) -> list[Notes]:
        return [*(unit.notes for unit in self.units), self.main]

    def notes_at(self, node: Node) -> Notes:
        start = node.start
        place = bisect_right(self.units, start, key=lambda unit: unit.item.opener.start) - 1
        return self.units[place].notes if place >= 0 and start <= self.units[place].item.end else self.main

    def current(self, symbol: Symbol) -> Symbol:
        """A unit that was not checked again still points at the earlier symbol of a name declared anew."""
        newest = self.shared.get(symbol.name.text, symbol) if symbol.shared else symbol
        if newest.kind == "unknown" and symbol.shared:  # declared twice: it is named after the first
            return next(
                (unit.symbols[newest.name.text] for unit in self.units if newest.name.text in unit.symbols), symbol
            )
        return newest

    def use_of(self, name: Node) -> Use | None:
        use = self.notes_at(name).uses.get(name)
        return use if use is None or use.access == DECLARES else use._replace(symbol=self.current(use.symbol))

    def uses_of(self, symbol: Symbol) -> list[tuple[Node, Use]]:
        """The declaration too, in the order of the text."""
        name = symbol.name
        own = self.notes_at(symbol.name)
        everywhere = symbol.shared or (own is self.main and symbol.kind != "variable")
        searched = [own]
        if everywhere:
            searched += [unit.notes for unit in self.units if name.text in unit.found]
            searched.append(self.main)
        found = [
            (node, use)
            for notes in dict.fromkeys(searched)
            for node, use in notes.uses.items()
            if node.text == name.text and (node is name or self.current(use.symbol).name is name)
        ]
        return sorted(found, key=lambda pair: pair[0].start)

    @cached_property
    def used_names(self) -> set[str]:
        """The shared names that something other than their own declaration uses."""
        names = {name.text for name, use in self.main.uses.items() if use.symbol.shared}
        return names.union(*[unit.used for unit in self.units])

    def path_to(self, token: Token) -> list[Node]:
        return path_to(self.root, token)

    def declarations_around(self, path: list[Node], offset: int, units: bool = True) -> Iterator[tuple[Symbol, str]]:
        """Each name of the bodies on a path, nearest first, with why it is not visible at `offset`, or "".

        The reasons are "later", "outer" (a variable of another body) and "local" (as seen from a contract).
        """
        outer = False
        for position in range(len(path) - 1, -1, -1):
            owner = path[position]
            if isinstance(owner, File):
                for symbol, access, _ in self.main.uses.values():
                    if access == DECLARES and symbol.role != "range":
                        yield symbol, _why_hidden(symbol, symbol.declaration, offset, outer)
                if units:
                    yield from self._of_the_units(offset, outer)
            elif isinstance(owner, RangeExpression):
                use = self.use_of(owner.name)
                if use is not None and owner.high.end < offset <= owner.last.start:
                    yield use.symbol, ""
            elif isinstance(owner, Routine):
                inner = path[position + 1] if position + 1 < len(path) else None
                yield from self._of_a_routine(owner, inner, offset, outer)
                outer = True

    def _of_a_routine(
        self, routine: Routine, inner: Node | None, offset: int, outer: bool
    ) -> Iterator[tuple[Symbol, str]]:
        """`inner` is the part of the routine in which the offset lies."""
        uses = self.notes_at(routine).uses
        if isinstance(inner, Postcondition) and not isinstance(routine, ProcedureDeclaration):
            summary = uses[routine.name].symbol.summary if routine.name in uses else None
            yield result_symbol(routine, summary.result_type if summary else UNKNOWN_TYPE), ""
        for formal in routine.formals:
            if formal.name in uses:
                yield uses[formal.name].symbol, "outer" if outer else ""
        in_contract = isinstance(inner, Precondition | Postcondition)
        declarations = [item for item in inner_items(routine) if isinstance(item, Declaration)]
        for item in declarations:
            for symbol in [uses[name].symbol for name in declared_names(item) if name in uses]:
                yield symbol, "local" if in_contract else _why_hidden(symbol, item, offset, outer)

    def _of_the_units(self, offset: int, outer: bool) -> Iterator[tuple[Symbol, str]]:
        started = bisect_right(self.units, offset, key=lambda unit: unit.item.opener.start)
        for unit in self.units[max(0, started - 1) : started]:
            yield from ((symbol, _why_hidden(symbol, unit.item, offset, outer)) for symbol in unit.symbols.values())
        earlier = self.units[: max(0, started - 1)]
        later = self.units[started:]
        yield from [(symbol, "") for unit in reversed(earlier) for symbol in unit.symbols.values()]
        yield from [(symbol, "later") for unit in later for symbol in unit.symbols.values()]


def _why_hidden(symbol: Symbol, item: Node, offset: int, outer: bool) -> str:
    if symbol.kind == "variable" and outer:
        return "outer"
    visible_from = item.end if symbol.kind in ("variable", "type") else item.start
    return "later" if visible_from > offset else ""


class Source:
    """A text that is edited, and analysed when asked."""

    def __init__(self, text: str) -> None:
        self.document = Document(text)
        self._checker = Checker()
        self._analysis: Analysis | None = None

    def analyse(self, poll: Callable[[], None] = never) -> Analysis:
        parsed = self.document.parse()
        if self._analysis is None or self._analysis.parsed is not parsed:
            self._analysis = Analysis(parsed, self._checker.check(parsed, poll))
        return self._analysis


def analyse(text: str) -> Analysis:
    return Source(text).analyse()
