"""The observer that records a derivation while the one interpreter runs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from lingua_core.debugger.derivations import phrasings
from lingua_core.debugger.derivations.phrasings import Phrasings
from lingua_core.debugger.derivations.visits import Phrasing, Visit
from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.observer import Catch, Denotation, Observer, call_plainly
from lingua_core.semantics.parameters import PASS_BACK, PASS_IN
from lingua_core.semantics.quantifiers import QUANTIFIERS
from lingua_core.semantics.scopes import LexicalScope
from lingua_core.semantics.state import Procedure, State, Variable, new_variable, variables_in
from lingua_core.semantics.transfers import Transfer
from lingua_core.semantics.types import term_in
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import Range, TypeTerm, ValueTerm
from lingua_core.syntax.tree.contents import assigned_names, reyoked_names
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.shapes import all_items, declared_names

MOST_NODES = 2_000
DEEPEST = 100
FIRST_ROUNDS = 20  # of a loop, a range or a quantifier; the last round is kept too
_MOST_RECORDED = 200_000  # with the nodes that are dropped again
_FOLDING = ("while", "call", "function-call")

# Told of a visit that is recorded, before its phrase runs. It may give a function to call when that has ended.
Opening = Callable[..., Callable[[], None] | None]


class Deriver(Observer):
    """Loops and calls are opened `depth` deep. With `opens_failures`, so is each one that ends in an error."""

    watches_terms = True

    def __init__(self, parses: Sequence[Parse], depth: int, *, opens_failures: bool = False) -> None:
        self.phrasings = Phrasings(parses)
        self.roots: list[Visit] = []
        self.is_muted = False
        self._depth = depth
        self._opens_failures = opens_failures
        self.open_visits: list[Visit] = []
        self._folds_open = 0
        self._size = 0
        self._recorded = 0
        self._watched_yokes: dict[ValueTerm, tuple[Transfer, Transfer]] = {}

    def term(self, term: ValueTerm, scope: LexicalScope, denotation: Denotation) -> Denotation:
        def note_subject(visit: Visit, subject: Any) -> None:
            visit.argument = subject

        opening = note_subject if scope.sort == "transfer" else None
        return self._watched(phrasings.of_term(term, scope.sort), denotation, opening)

    def type_term(self, term: TypeTerm, denotation: Denotation) -> Denotation:
        return self._watched(phrasings.of_type(term), denotation)

    def transfer(self, term: ValueTerm, evaluate: Denotation) -> Denotation:
        return self._watched(phrasings.of_transfer(term), evaluate)

    def yoke(self, enforce: Denotation) -> Denotation:
        def watched(yoke: Transfer, *arguments: Any) -> None:
            enforce(yoke if self.is_muted else self.watching(yoke), *arguments)

        return watched

    def watching(self, yoke: Transfer) -> Transfer:
        known = self._watched_yokes.get(yoke.term)
        if known is None or known[0] is not yoke:
            known = self._watched_yokes[yoke.term] = yoke, Transfer(yoke.term, yoke.captured, self)
        return known[1]

    def item(self, item: items.AnyItem, action: Denotation) -> Denotation:
        phrasing = self.phrasings.of_item(item)
        if isinstance(item, items.VariableDeclaration | items.TypeDefinition) and len(declared_names(item)) == 1:
            return action  # its one binding is the node
        if not isinstance(item, items.Assignment | items.PartAssignment):
            return self._watched(phrasing, action, _noting_changes([item]))

        def note_target(visit: Visit, state: State) -> Callable[[], None]:
            variable = state.get(item.target.text)
            if type(variable) is Variable:
                visit.former = new_variable(variable.value, variable.body, variable.yoke)

            def note_assignment() -> None:
                visit.changes = [] if visit.halt else [(item.target.text, _frozen(state[item.target.text]))]

            return note_assignment

        return self._watched(phrasing, action, note_target)

    def binding(
        self, item: items.VariableDeclaration | items.TypeDefinition, name: Token, declare: Denotation
    ) -> Denotation:
        def watched(state: State) -> None:
            if self.is_muted:
                declare(state)
            else:
                phrasing = phrasings.of_binding(item, name, term_in(state, item.type))
                self._watched(phrasing, declare, _noting_changes([item]))(state)

        return watched

    def block(self, row: list[items.AnyItem], is_program: bool, action: Denotation) -> Denotation:
        if not row or (len(row) == 1 and not is_program):
            return action
        return self._watched(self.phrasings.of_block(row, is_program=is_program), action, _noting_changes(row))

    def handling(self, item: items.ErrorHandler, handle: Denotation) -> Denotation:
        def raising(state: State, error: AbstractError | None) -> None:
            if (left := handle(state, error)) is not None:
                raise left

        watched = self._watched(self.phrasings.of_item(item), raising, _noting_changes([item]))

        def run(state: State, error: AbstractError | None) -> AbstractError | None:
            try:
                watched(state, error)
            except AbstractError as left:
                return left
            return None

        return run

    def handler(self, item: items.ErrorHandler, catches: Catch) -> Catch:
        def watched(state: State, error: AbstractError | None) -> bool:
            caught = catches(state, error)
            if not self.is_muted:
                self.open_visits[-1].test = caught
            return caught

        return watched

    def specification(self, clause: items.SpecificationClause, check: Denotation) -> Denotation:
        return self._watched(self.phrasings.of_specification(clause), check, _noting_changes([]))

    def result(self, function: items.BlockFunction | items.ExpressionFunction, result: Denotation) -> Denotation:
        if isinstance(function, items.ExpressionFunction):
            return result
        return self._watched(self.phrasings.of_export(function), result)

    def passing_in(self, call: FunctionCall | items.ProcedureCall, pass_in: Denotation) -> Denotation:
        def show_types(visit: Visit, _: State, callee: Procedure) -> Callable[[], None]:
            # A procedure evaluates its formals' types once. Here it is made to do so again.
            known = callee.formal_types
            callee.formal_types = []

            def note_formals() -> None:
                callee.formal_types = known
                formals = {} if visit.halt else variables_in(visit.value)
                visit.changes = [(name, _frozen(variable)) for name, variable in formals.items()]
                visit.value = None

            return note_formals

        return self._watched(phrasings.of_passing(PASS_IN, call), pass_in, show_types)

    def passing_back(self, call: FunctionCall | items.ProcedureCall, pass_back: Denotation) -> Denotation:
        changed = [call] if isinstance(call, items.ProcedureCall) else []
        return self._watched(phrasings.of_passing(PASS_BACK, call), pass_back, _noting_changes(changed))

    def _watched(self, phrasing: Phrasing, action: Denotation, opening: Opening | None = None) -> Denotation:
        def run(*arguments: Any) -> Any:
            if self.is_muted:
                return call_plainly(action, arguments)
            if self.open_visits and not self._has_room_in(self.open_visits[-1]):
                return self._unrecorded(phrasing, action, arguments)
            visit = self._begin(phrasing)
            closing = opening(visit, *arguments) if opening else None
            try:
                visit.value = value = call_plainly(action, arguments)
            except Halt as halt:
                visit.halt = halt
                raise
            finally:
                if closing is not None:
                    closing()
                self._end(visit)
            return value

        return run

    def _has_room_in(self, parent: Visit) -> bool:
        if parent.is_folded:
            return False
        if self._size >= MOST_NODES or self._recorded >= _MOST_RECORDED or len(self.open_visits) >= DEEPEST:
            parent.is_cut = True
        return not parent.is_cut

    def _unrecorded(self, phrasing: Phrasing, action: Denotation, arguments: tuple[Any, ...]) -> Any:
        """The parent still learns how the part ended, which may decide its clause."""
        parent = self.open_visits[-1]
        _count_round(parent, phrasing)
        self.is_muted = True
        try:
            value = call_plainly(action, arguments)
        except Halt:
            parent.take_note(phrasing.clause, None, failed=True)
            raise
        finally:
            self.is_muted = False
        parent.take_note(phrasing.clause, value, failed=False)
        return value

    def _begin(self, phrasing: Phrasing) -> Visit:
        visit = Visit(phrasing)
        if self.open_visits:
            visit.round = _count_round(self.open_visits[-1], phrasing)
        if phrasing.clause.name in _FOLDING:
            visit.is_folded = self._folds_open >= self._depth and not self._opens_failures
            self._folds_open += 1
        self.open_visits.append(visit)
        self._size += 1
        self._recorded += 1
        return visit

    def _end(self, visit: Visit) -> None:
        self.open_visits.pop()
        if visit.phrasing.clause.name in _FOLDING:
            self._folds_open -= 1
            if self._folds_open >= self._depth and visit.halt is None:
                visit.is_folded = True
                self._drop(visit, lambda _: True)
        if not self.open_visits:
            self.roots.append(visit)
            return
        parent = self.open_visits[-1]
        parent.take_note(visit.phrasing.clause, visit.value, visit.halt is not None)
        parent.parts.append(visit)
        parent.size += visit.size
        if visit.round > FIRST_ROUNDS + 1:
            self._drop_earlier_rounds(parent, visit.round)

    def _drop_earlier_rounds(self, parent: Visit, last: int) -> None:
        """A quantifier goes on after the element that settles its answer, so that one is kept too."""
        culprit = None
        if parent.phrasing.clause.name in QUANTIFIERS:
            culprit = next((part for part in parent.parts if part.round and part.value is not True), None)
        # The last round of a loop may be only its test, so the one before it stays.
        recent = last - 1 if parent.phrasing.clause.name == "while" else last
        self._drop(parent, lambda part: FIRST_ROUNDS < part.round < recent and part is not culprit)

    def _drop(self, visit: Visit, is_dropped: Callable[[Visit], bool]) -> None:
        freed = sum([part.size for part in visit.parts if is_dropped(part)])
        if freed:
            visit.parts = [part for part in visit.parts if not is_dropped(part)]
            visit.size -= freed
            self._size -= freed


def _count_round(parent: Visit, part: Phrasing) -> int:
    """The round, from 1, to which a part that begins now belongs; 0 if it belongs to none."""
    clause = parent.phrasing.clause
    if clause.name == "while":
        if part.clause.function != "Sin":
            return parent.rounds + 1
    elif clause.name in QUANTIFIERS:
        if parent.count < 1:
            return 0
    elif not isinstance(parent.phrasing.first, Range) or clause.name == "transfer" or parent.count < 2:
        return 0
    parent.rounds += 1
    return parent.rounds


def _frozen(bound: object) -> object:
    return new_variable(bound.value, bound.body, bound.yoke) if type(bound) is Variable else bound


def _noting_changes(row: Sequence[items.AnyItem]) -> Opening:
    """For items that give a state. A handler, and a block that has one, may be given an error too."""

    @cache
    def names() -> list[str]:
        return list(dict.fromkeys([name.text for item in row for name in _changed_by(item)]))

    def opening(visit: Visit, state: State, error: object = None) -> Callable[[], None]:
        visit.carried = error if isinstance(error, AbstractError) else None
        before = {name: _frozen(state.get(name)) for name in names()}

        def note_changes() -> None:
            after = {name: _frozen(state.get(name)) for name in before}
            visit.changes = [(name, bound) for name, bound in after.items() if _differ(before[name], bound)]

        return note_changes

    return opening


def _changed_by(item: items.AnyItem) -> list[Token]:
    if isinstance(item, items.Declaration):
        return declared_names(item)
    return [name for each in (item, *all_items(item)) for name in (*assigned_names(each), *reyoked_names(each))]


def _differ(old: object, new: object) -> bool:
    if type(old) is Variable and type(new) is Variable:
        return old.yoke is not new.yoke or old.value != new.value
    return old is not new
