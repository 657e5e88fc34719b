"""The denotations of declarations, instructions and programs (§4), compiled to closures over a state.

A state that carries an error is a raised `AbstractError`: it passes over every item up to a handler.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, assert_never

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.limits import allow_deep_recursion
from lingua_core.semantics.calls import CompiledRoutine, conform, denote_call
from lingua_core.semantics.composites import Composite, body_of, show
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.expressions import Denotation, as_condition, denote, refuse
from lingua_core.semantics.meter import CURRENT_METER, Meter
from lingua_core.semantics.state import Procedure, State, TypeConstant, Variable, demand_free, find, look_up, read
from lingua_core.semantics.transfers import demand_coherence
from lingua_core.semantics.types import denote_transfer, denote_written_type
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Item, Node, Token
from lingua_core.syntax.tree.concrete import Call
from lingua_core.syntax.tree.expressions import Expression, FunctionCall
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.items import (
    AnyItem,
    Assertion,
    Assignment,
    BlockFunction,
    Conditional,
    ErrorHandler,
    ExpressionFunction,
    File,
    Loop,
    Multiprocedure,
    OneArmedIf,
    PartAssignment,
    ProcedureCall,
    ProcedureDeclaration,
    Routine,
    Skip,
    TypeDefinition,
    VariableDeclaration,
    YokeReplacement,
)
from lingua_core.syntax.tree.shapes import declared_names, inner_items, routines_of
from lingua_core.syntax.tree.terms import always, assigned_term, built_in_term, term_of, transfer_term_of

Action = Callable[[State], None]
_TOKENS_PER_STEP = 32
_MOST_VALUES_SHOWN = 4


class Interpreter:
    """One run. Its `state` stays readable afterwards, also after an error."""

    def __init__(self, meter: Meter | None = None) -> None:
        allow_deep_recursion()
        self.state: State = {}
        self.meter = meter or Meter()
        self._routines: dict[Routine, CompiledRoutine] = {}

    @property
    def variables(self) -> dict[str, Composite | None]:
        return {name: bound.value for name, bound in self.state.items() if type(bound) is Variable}

    def release(self) -> None:
        """Procedures and their state refer to each other. Parting them frees the tree without a garbage collection."""
        self.state.clear()
        self._routines.clear()

    def run(self, items: list[AnyItem]) -> None:
        """Raises the `Halt` with which the items end, if any."""
        self.perform(lambda state: self._block(items)(state))

    def run_file(self, root: File) -> None:
        self.run(root.items)

    def evaluate(self, expression: Expression) -> Any:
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

    def expression(self, node: Expression) -> Denotation:
        # Whether a name means a built-in depends on the state, so each counts as a call until `_leaf` looks.
        return denote(term_of(node, always), self._leaf)

    def call(self, node: FunctionCall | ProcedureCall) -> Denotation:
        return denote_call(node, self.meter, self._routine)

    def _call_or_built_in(self, node: FunctionCall) -> Denotation:
        name, call, built_in = node.callee.text, self.call(node), denote(built_in_term(node, always), self._leaf)
        return lambda state: call(state) if type(find(state, name)) is Procedure else built_in(state)

    def _leaf(self, term: Token | Call) -> Denotation:
        if isinstance(term, Call):
            node = term.phrase
            return self._call_or_built_in(node) if node.callee.text in BUILT_INS else self.call(node)
        name = term.text

        def variable(state: State) -> Any:
            try:
                value = state[name].value
            except (KeyError, AttributeError):
                value = None
            return read(state, term) if value is None else value

        return variable

    def _routine(self, declaration: Routine) -> CompiledRoutine:
        """Compiled at its first call, so that a short run of a long file is quick."""
        routine = self._routines.get(declaration)
        if routine is None:
            formals = declaration.formals
            references = sum(formal.by_reference for formal in formals)
            routine = CompiledRoutine(formals, (len(formals) - references, references), self._body(declaration))
            self._routines[declaration] = routine
        return routine

    def _body(self, declaration: Routine) -> Denotation:
        block = self._block(inner_items(declaration))
        if isinstance(declaration, ProcedureDeclaration):
            return block
        place, meter = declaration.result, self.meter
        result, cost = self.expression(place), _cost(place) - 1
        declared = denote_written_type(declaration.result_type) if isinstance(declaration, BlockFunction) else None
        owner = f"the result of `{declaration.name.text}`"

        def run(state: State) -> Any:
            meter.fuel -= cost
            if declared is None:
                return result(state)
            block(state)
            value = result(state)
            conform(value, declared(state), place, owner)
            return value

        return run

    def _block(self, items: list[AnyItem]) -> Action:
        """Handlers cut a block into stretches: an error leaves its stretch for the handler after it."""
        stretches: list[tuple[Action, Callable[[State, AbstractError], AbstractError | None]]] = []
        plain: list[AnyItem] = []
        for item in items:
            if isinstance(item, ErrorHandler):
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

    def _handler(self, item: ErrorHandler) -> Callable[[State, AbstractError], AbstractError | None]:
        place = item.word
        word, block = self.expression(place), self._block(item.block.items)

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

    def _sequence(self, items: list[AnyItem]) -> Action:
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

    def _item(self, item: AnyItem) -> Action:
        self.meter.poll()
        match item:
            case Assignment() | PartAssignment():
                return self._assignment(item)
            case ProcedureCall():
                return self.call(item)
            case Conditional():
                condition, yes, no = self._condition(item), self._block(item.yes.items), self._block(item.no.items)
                return lambda state: yes(state) if condition(state) else no(state)
            case Loop():
                return self._loop(item)
            case Assertion():
                return self._assertion(item)
            case YokeReplacement():
                return _yoke_replacement(item)
            case Skip():
                return lambda _: None
            case VariableDeclaration() | TypeDefinition():
                return _typed_declaration(item)
            case ProcedureDeclaration() | BlockFunction() | ExpressionFunction() | Multiprocedure():
                members = routines_of(item)
                return lambda state: _declare_procedures(state, members)
            case ErrorHandler() | OneArmedIf():
                raise AssertionError("a handler belongs to its block, and a syntax error is never run")
            case _:
                assert_never(item)

    def _condition(self, item: Conditional | Loop | Assertion) -> Denotation:
        term = term_of(item.condition, always)
        return as_condition(term, denote(term, self._leaf), f"`{item.opener.text}`")

    def _assertion(self, item: Assertion) -> Action:
        condition = self._condition(item)

        def demand(state: State) -> None:
            if not condition(state):
                raise _assertion_failed(item.condition, state)

        return demand

    def _loop(self, item: Loop) -> Action:
        condition, block = self._condition(item), self._block(item.block.items)
        meter, cost = self.meter, _cost(item)

        def run(state: State) -> None:
            while condition(state):
                block(state)
                meter.fuel -= cost
                if meter.fuel < 0:
                    meter.refill()

        return run

    def _assignment(self, item: Assignment | PartAssignment) -> Action:
        target, place = item.target, item.value
        name, owner, expression = target.text, f"`{target.text}`", denote(assigned_term(item, always), self._leaf)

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
    if isinstance(node, Routine | Multiprocedure):
        return 1
    if isinstance(node, Item):
        return 1 + (node.size - sum(inner.size + 1 for inner in inner_items(node))) // _TOKENS_PER_STEP
    return 1 + len(node.tokens()) // _TOKENS_PER_STEP


def _assertion_failed(condition: Expression, state: State) -> AbstractError:
    named = {token.text: state.get(token.text) for token in condition.tokens() if token.kind == "NAME"}
    values = {name: each.value for name, each in named.items() if type(each) is Variable and each.value is not None}

    def message() -> str:
        spelt = shorten(colloquial(term_of(condition, always), "data"))
        shown = ", ".join(f"{name} is {show(values[name], 40)}" for name in list(values)[:_MOST_VALUES_SHOWN])
        return f"the assertion `{spelt}` does not hold" + (f": {shown}" if shown else "")

    return AbstractError("assertion-failed", message, condition)


def _yoke_replacement(item: YokeReplacement) -> Action:
    target, place, transfer = item.target, item.transfer, denote_transfer(transfer_term_of(item.transfer))

    def replace(state: State) -> None:
        variable = look_up(state, target, "variable")
        yoke = transfer(state)
        if variable.value is not None:
            yoke.enforce(variable.value, place, f"`{target.text}`")
        variable.yoke = yoke

    return replace


def _typed_declaration(item: VariableDeclaration | TypeDefinition) -> Action:
    names, declared = declared_names(item), denote_written_type(item.type)
    is_variable = isinstance(item, VariableDeclaration)

    def declare(state: State) -> None:
        for name in names:
            demand_free(state, name)
            its_type = declared(state)
            state[name.text] = Variable(None, *its_type) if is_variable else TypeConstant(its_type, len(state))

    return declare


def _declare_procedures(state: State, members: list[Routine]) -> None:
    """All of a multiprocedure is declared, or none of it."""
    horizon = len(state) + len(members)
    for count, member in enumerate(members):
        try:
            demand_free(state, member.name)
        except AbstractError:
            for _ in range(count):
                state.popitem()
            raise
        state[member.name.text] = Procedure(member, state, horizon)
