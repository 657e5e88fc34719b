"""The denotations of declarations, instructions and programs (§4), compiled to closures over a state.

A state that carries an error is a raised `AbstractError`: it passes over every item up to a handler.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lingua_core.limits import allow_deep_recursion
from lingua_core.semantics.calls import Routine, conform, denote_call
from lingua_core.semantics.composites import Composite, body_of
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.expressions import Denotation, as_condition, denote, refuse
from lingua_core.semantics.meter import CURRENT_METER, Meter
from lingua_core.semantics.state import Procedure, State, TypeConstant, Variable, demand_free, look_up, read
from lingua_core.semantics.transfers import demand_coherence
from lingua_core.semantics.types import denote_transfer, denote_type
from lingua_core.syntax.tree.base import Item, Node
from lingua_core.syntax.tree.shapes import (
    ROUTINES,
    data_of,
    declared_names,
    formals_of,
    inner_items,
    items_of,
    members_of,
)
from lingua_core.syntax.tree.terms import Term, term_of, type_term_of

Action = Callable[[State], None]
_TOKENS_PER_STEP = 32


class Interpreter:
    """One run. Its `state` stays readable afterwards, also after an error."""

    def __init__(self, meter: Meter | None = None) -> None:
        allow_deep_recursion()
        self.state: State = {}
        self.meter = meter or Meter()
        self._routines: dict[Node, Routine] = {}

    @property
    def variables(self) -> dict[str, Composite | None]:
        return {name: bound.value for name, bound in self.state.items() if type(bound) is Variable}

    def release(self) -> None:
        """Procedures and their state refer to each other. Parting them frees the tree without a garbage collection."""
        self.state.clear()
        self._routines.clear()

    def run(self, items: list[Item]) -> None:
        """Raises the `Halt` with which the items end, if any."""
        self.perform(lambda state: self._block(items)(state))

    def run_file(self, root: Node) -> None:
        self.run(inner_items(root))

    def evaluate(self, expression: Node) -> Any:
        return self.perform(self.expression(expression))

    def perform(self, action: Denotation) -> Any:
        token = CURRENT_METER.set(self.meter)
        try:
            return action(self.state)
        except RecursionError:
            raise Stopped("calls and expressions are nested too deep: is the recursion endless?") from None
        except MemoryError:
            raise Stopped("the run needs more memory than there is") from None
        finally:
            CURRENT_METER.reset(token)

    def expression(self, node: Node) -> Denotation:
        return denote(term_of(node), self._leaf)

    def call(self, node: Node) -> Denotation:
        return denote_call(node, self.meter, self._routine)

    def _leaf(self, term: Node) -> Denotation:
        if isinstance(term, Term):
            return self.call(term.phrase)
        name = term.text

        def variable(state: State) -> Any:
            try:
                value = state[name].value
            except (KeyError, AttributeError):
                value = None
            return read(state, term) if value is None else value

        return variable

    def _routine(self, declaration: Node) -> Routine:
        """Compiled at its first call, so that a short run of a long file is quick."""
        routine = self._routines.get(declaration)
        if routine is None:
            formals = formals_of(declaration)
            references = sum(formal.by_reference for formal in formals)
            routine = Routine(formals, (len(formals) - references, references), self._body(declaration))
            self._routines[declaration] = routine
        return routine

    def _body(self, declaration: Node) -> Denotation:
        parts, meter = declaration.children, self.meter
        if declaration.kind == "procedure":
            return self._block(items_of(parts[3]))
        place = data_of(declaration)
        assert place is not None
        result, cost = self.expression(place), _cost(place) - 1
        block = self._block(inner_items(declaration))
        declared = denote_type(type_term_of(parts[7])) if declaration.kind == "function" else None
        owner = f"the result of `{parts[1].text}`"

        def run(state: State) -> Any:
            meter.fuel -= cost
            if declared is None:
                return result(state)
            block(state)
            value = result(state)
            conform(value, declared(state), place, owner)
            return value

        return run

    def _block(self, items: list[Item]) -> Action:
        """Handlers cut a block into stretches: an error leaves its stretch for the handler after it."""
        stretches: list[tuple[Action, Callable[[State, AbstractError], AbstractError | None]]] = []
        plain: list[Item] = []
        for item in items:
            if item.kind == "error_handler":
                stretches.append((self._sequence(plain), self._handler(item)))
                plain = []
            else:
                plain.append(item)
        rest, meter = self._sequence(plain), self.meter
        if not stretches:
            return rest

        def run(state: State) -> None:
            meter.fuel -= len(stretches)
            error = None
            for stretch, handler in stretches:
                try:
                    if error is None:
                        stretch(state)
                except AbstractError as raised:
                    error = raised
                if error is not None:
                    error = handler(state, error)
            if error is not None:
                raise error
            rest(state)

        return run

    def _handler(self, item: Node) -> Callable[[State, AbstractError], AbstractError | None]:
        place = item.children[1]
        word, block = self.expression(place), self._block(items_of(item.children[3]))

        def handle(state: State, error: AbstractError) -> AbstractError | None:
            try:
                caught = word(state)
                refuse("word", caught, place, "`if-error`")
                if caught != error.code:
                    return error
                block(state)
            except AbstractError as raised:
                return raised
            return None

        return handle

    def _sequence(self, items: list[Item]) -> Action:
        meter, steps = self.meter, [(_cost(item), self._item(item), item) for item in items]

        def run(state: State) -> None:
            try:
                for cost, action, item in steps:  # noqa: B007 (the handler reads `item`)
                    meter.fuel -= cost
                    if meter.fuel < 0:
                        meter.refill()
                    action(state)
            except Halt as halt:
                halt.node = halt.node or item
                raise

        return run

    def _item(self, item: Item) -> Action:
        self.meter.poll()
        kind, parts = item.kind, item.children
        if kind == "assignment":
            return self._assignment(parts[0], parts[2])
        if kind == "procedure_call":
            return self.call(item)
        if kind == "conditional":
            condition = self._condition(item)
            yes, no = self._block(items_of(parts[3])), self._block(items_of(parts[5]))
            return lambda state: yes(state) if condition(state) else no(state)
        if kind == "loop":
            return self._loop(item)
        if kind == "yoke_replacement":
            return _yoke_replacement(parts[1], parts[3])
        if kind in ROUTINES or kind == "multiprocedure":
            return lambda state: _declare_procedures(state, members_of(item))
        return (lambda _: None) if kind == "empty_instruction" else _typed_declaration(item)

    def _condition(self, item: Node) -> Denotation:
        term = term_of(item.children[1])
        return as_condition(term, denote(term, self._leaf), f"`{item.children[0].kind}`")

    def _loop(self, item: Item) -> Action:
        condition, block = self._condition(item), self._block(items_of(item.children[3]))
        meter, cost = self.meter, _cost(item)

        def run(state: State) -> None:
            while condition(state):
                block(state)
                meter.fuel -= cost
                if meter.fuel < 0:
                    meter.refill()

        return run

    def _assignment(self, target: Node, place: Node) -> Action:
        name, owner, expression = target.text, f"`{target.text}`", self.expression(place)

        def assign(state: State) -> None:
            variable = state.get(name)
            if type(variable) is not Variable:
                variable = look_up(state, target, "variable")
            value = expression(state)
            body = body_of(value)
            if variable.yoke is not None:
                variable.yoke.enforce(value, place, owner, variable.body)
            elif body is not variable.body:
                demand_coherence(variable.body, body, place, owner)
            variable.value, variable.body = value, body

        return assign


def _cost(node: Node) -> int:
    """One step, and more for a long phrase. The items inside it pay for themselves."""
    if node.kind in ROUTINES or node.kind == "multiprocedure":
        return 1
    if isinstance(node, Item):
        return 1 + (node.size - sum(inner.size + 1 for inner in inner_items(node))) // _TOKENS_PER_STEP
    return 1 + len(node.tokens()) // _TOKENS_PER_STEP


def _yoke_replacement(target: Node, place: Node) -> Action:
    transfer = denote_transfer(term_of(place))

    def replace(state: State) -> None:
        variable = look_up(state, target, "variable")
        yoke = transfer(state)
        if variable.value is not None:
            yoke.enforce(variable.value, place, f"`{target.text}`")
        variable.yoke = yoke

    return replace


def _typed_declaration(item: Item) -> Action:
    names, declared = declared_names(item), denote_type(type_term_of(item.children[-2]))

    def declare(state: State) -> None:
        for name in names:
            demand_free(state, name)
            its_type = declared(state)
            is_variable = item.kind == "variable_declaration"
            state[name.text] = Variable(None, *its_type) if is_variable else TypeConstant(its_type, len(state))

    return declare


def _declare_procedures(state: State, members: list[Item]) -> None:
    """All of a multiprocedure is declared, or none of it."""
    horizon = len(state) + len(members)
    for count, member in enumerate(members):
        try:
            demand_free(state, member.children[1])
        except AbstractError:
            for _ in range(count):
                state.popitem()
            raise
        state[member.children[1].text] = Procedure(member, state, horizon)
