"""What can be proved in a text, and for each of these the part of the text that its proof depends on."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property
from hashlib import sha256
from typing import Literal, NamedTuple

from lingua_core.prover.results import Place
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.contents import mentioned_names
from lingua_core.syntax.tree.items import (
    AnyItem,
    Declaration,
    Multiprocedure,
    ProcedureDeclaration,
    Program,
    Routine,
    Skip,
    TypeDefinition,
    VariableDeclaration,
)
from lingua_core.syntax.tree.shapes import declared_names, inner_items, routines_of
from lingua_core.syntax.tree.terms import ALIASES

_OPENER = "begin-program\n"
_SEPARATOR = ";\n"
_CLOSER = "\nend-program"


class Excerpt(NamedTuple):
    """A program made of the subject and all that it uses. The prover sees nothing else, so its proof can be kept.

    Each of the `pieces` is where an item starts here, and where in the whole text.
    """

    text: str
    name_start: int | None  # None for the main program
    pieces: tuple[tuple[int, int], ...]

    @property
    def fingerprint(self) -> str:
        return sha256(f"{self.name_start} {self.text}".encode(errors="surrogatepass")).hexdigest()

    def span(self, place: Place) -> tuple[int, int]:
        here, there = self.pieces[max(0, bisect_right(self.pieces, place.start, key=lambda piece: piece[0]) - 1)]
        return max(0, place.start - here + there), place.end - here + there


class _Declarations:
    """The top of one file. Nothing is worked out until an excerpt is asked for."""

    def __init__(self, parsed: Parse) -> None:
        self._parsed = parsed
        self.items = parsed.root.items
        self._names: dict[AnyItem, set[str]] = {}

    @cached_property
    def _shared(self) -> list[Declaration]:
        """Those that a procedure can see."""
        return [
            item for item in self.items if isinstance(item, Declaration) and not isinstance(item, VariableDeclaration)
        ]

    @cached_property
    def _binders(self) -> dict[str, list[AnyItem]]:
        binders: dict[str, list[AnyItem]] = {}
        for item in self._shared:
            for name in declared_names(item):
                binders.setdefault(name.text, []).append(item)
        return binders

    @cached_property
    def _faulty(self) -> list[AnyItem]:
        """A declaration that fails stops every run, so every proof depends on it."""
        interpreter = Interpreter()
        # A procedure can be at fault only by its name, and so only if another has it or it hides a type.
        named = {item for name, items in self._binders.items() if len(items) > 1 or name in ALIASES for item in items}
        try:
            for item in self._shared:
                if isinstance(item, TypeDefinition) or item in named:
                    interpreter.run([item])
        except AbstractError:
            return [item]
        finally:
            interpreter.release()
        return []

    def excerpt(self, roots: list[AnyItem], name: Node | None) -> Excerpt:
        pending = [*roots, *self._faulty]
        used = set()
        while pending:
            if (item := pending.pop()) not in used:
                used.add(item)
                if item not in self._names:
                    self._names[item] = {token.text for token in mentioned_names(item)}
                pending += [binder for each in self._names[item] for binder in self._binders.get(each, [])]
        sources = []
        pieces = []
        offset = len(_OPENER)
        name_start = None
        for item in sorted(used, key=lambda item: item.start):
            sources.append(self._parsed.source_of(item))
            pieces.append((offset, item.start))
            if name is not None and item.start <= name.start < item.end:
                name_start = name.start - item.start + offset
            offset += len(sources[-1]) + len(_SEPARATOR)
        return Excerpt(_OPENER + _SEPARATOR.join(sources) + _CLOSER, name_start, tuple(pieces))


class Subject:
    """A procedure, a function, or the main program. It is valid until its document is edited."""

    def __init__(self, node: Routine | Program, top: AnyItem | None, declarations: _Declarations) -> None:
        self._node = node
        self._top = top  # the item at the top of the file that holds it
        self._declarations = declarations
        self._label = node.first if isinstance(node, Program) else node.name
        self.name = None if isinstance(node, Program) else node.name.text
        self.local = isinstance(top, Routine | Multiprocedure) and node not in routines_of(top)
        self.name_start = self._label.start
        self.name_end = self._label.end

    @property
    def kind(self) -> Literal["procedure", "function", "program"]:
        if isinstance(self._node, Program):
            return "program"
        return "procedure" if isinstance(self._node, ProcedureDeclaration) else "function"

    @property
    def start(self) -> int:
        return self._node.start

    @property
    def end(self) -> int:
        return self._node.end

    def excerpt(self) -> Excerpt:
        if self._top is not None:
            return self._declarations.excerpt([self._top], self._label)
        items = [item for item in self._declarations.items if not isinstance(item, Routine | Multiprocedure)]
        return self._declarations.excerpt([*items], None)


def subjects_of(parsed: Parse) -> list[Subject]:
    """In the order of the text, and last the main program, if it does anything. None if there is a syntax error."""
    if parsed.errors or (program := parsed.root.program) is None:
        return []
    declarations = _Declarations(parsed)
    found = []

    def collect(item: AnyItem, top: AnyItem) -> None:
        for routine in routines_of(item) if isinstance(item, Routine | Multiprocedure) else []:
            found.append(Subject(routine, top, declarations))
            for inner in inner_items(routine):
                collect(inner, top)

    for item in program.items:
        collect(item, item)
    if not all(isinstance(item, Declaration | Skip) for item in program.items):
        found.append(Subject(program, None, declarations))
    return found
