"""The denotations of declarations, instructions and programs (§4), compiled to closures over a state.

A state that carries an error is a raised `AbstractError`: it passes over every item up to a handler.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, assert_never

from lingua_core.limits import allow_deep_recursion
from lingua_core.semantics.calls import CompiledRoutine, conform, denote_call, stand_in
from lingua_core.semantics.composites import Composite, body_of
from lingua_core.semantics.declarations import denote_routine_declaration, denote_typed_declaration
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.expressions import Denotation, as_condition, denote, refuse
from lingua_core.semantics.instructions import Action, denote_assertion, denote_assignment, denote_yoke_replacement
from lingua_core.semantics.meter import CURRENT_METER, Meter
from lingua_core.semantics.observer import Observer
from lingua_core.semantics.stack import with_room
from lingua_core.semantics.state import Procedure, State, Variable, find, read
from lingua_core.semantics.types import denote_written_type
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
from lingua_core.syntax.tree.shapes import inner_items
from lingua_core.syntax.tree.terms import always, assigned_term, built_in_term, term_of

Handler = Callable[[State, AbstractError | None], AbstractError | None]
_TOKENS_PER_STEP = 32
_NOBODY = Observer()


class Interpreter:
    """One run. Its `state` stays readable afterwards, also after an error."""

    def __init__(self, meter: Meter | None = None, observer: Observer | None = None) -> None:
        allow_deep_recursion()
        self.state: State = {}
        self.meter = meter or Meter()
        self._observer = observer or _NOBODY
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
        with_room(self.perform, lambda state: self.block(items)(state))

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

    def call(
        self, node: FunctionCall | ProcedureCall, kind: str, values: Sequence[Node], references: Sequence[Node]
    ) -> Denotation:
        """The call of a "procedure" or a "function" with these names as its arguments."""
        return self._observer.call(node, denote_call(node, kind, values, references, self.meter, self.routine))

    def _function_call(self, node: FunctionCall) -> Denotation:
        arguments = node.arguments.values
        if all(argument.kind == "NAME" for argument in arguments):
            return self.call(node, "function", arguments, [])
        # A program may pass only names, but `--call` and a debugger's console take any expression.
        names = [stand_in(argument, f"argument {number}") for number, argument in enumerate(arguments, 1)]
        call, parts = self.call(node, "function", names, []), [self.expression(each) for each in arguments]

        def run(state: State) -> Any:
            scope = state.copy()
            for name, part in zip(names, parts, strict=True):
                value = part(state)
                scope[name.text] = Variable(value, body_of(value), None)
            return call(scope)

        return run

    def _call_or_built_in(self, node: FunctionCall) -> Denotation:
        name, built_in = node.callee.text, denote(built_in_term(node, always), self._leaf)
        call: Denotation | None = None

        def run(state: State) -> Any:
            nonlocal call
            if type(find(state, name)) is not Procedure:
                return built_in(state)
            # Compiled late: both meanings of nested built-ins would double the work at each level.
            call = call or self._function_call(node)
            return call(state)

        return run

    def _leaf(self, term: Token | Call) -> Denotation:
        if isinstance(term, Call):
            node = term.phrase
            return self._call_or_built_in(node) if node.callee.text in BUILT_INS else self._function_call(node)
        name = term.text

        def variable(state: State) -> Any:
            try:
                value = state[name].value
            except (KeyError, AttributeError):
                value = None
            return read(state, term) if value is None else value

        return variable

    def routine(self, declaration: Routine) -> CompiledRoutine:
        """Compiled at its first call, so that a short run of a long file is quick."""
        routine = self._routines.get(declaration)
        if routine is None:
            formals = declaration.formals
            references = sum(formal.by_reference for formal in formals)
            body = self._observer.body(declaration, self._body(declaration))
            routine = CompiledRoutine(formals, (len(formals) - references, references), body)
            self._routines[declaration] = routine
        return routine

    def _body(self, declaration: Routine) -> Denotation:
        block = self.block(inner_items(declaration))
        if isinstance(declaration, ProcedureDeclaration):
            return block
        place, meter = declaration.result, self.meter
        expression, cost = self.expression(place), _cost(place) - 1
        if isinstance(declaration, ExpressionFunction):
            result = self._observer.result(declaration, expression)

            def evaluate(state: State) -> Any:
                meter.fuel -= cost
                return result(state)

            return evaluate if cost else result
        declared, owner = denote_written_type(declaration.result_type), f"the result of `{declaration.name.text}`"

        def typed_result(state: State) -> Any:
            value = expression(state)
            conform(value, declared(state), place, owner)
            return value

        result = self._observer.result(declaration, typed_result)

        def run(state: State) -> Any:
            meter.fuel -= cost
            block(state)
            return result(state)

        return run

    def block(self, items: list[AnyItem]) -> Action:
        """Handlers cut a block into stretches: an error leaves its stretch for the handler after it."""
        stretches: list[tuple[Action, Handler]] = []
        plain: list[AnyItem] = []
        for item in items:
            if isinstance(item, ErrorHandler):
                stretches.append((self._sequence(plain), self._handler(item)))
                plain = []
            else:
                plain.append(item)
        rest, meter, is_watched = self._sequence(plain), self.meter, self._observer is not _NOBODY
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
                if error is not None or is_watched:
                    error = handler(state, error)
            if error is not None:
                raise error
            rest(state)

        return run

    def _handler(self, item: ErrorHandler) -> Handler:
        place = item.word
        word, block = self.expression(place), self.block(item.block.items)

        def names_the_error(state: State, error: AbstractError | None) -> bool:
            if error is None:
                return False
            caught: Composite = word(state)
            if type(caught) is not str:
                refuse("word", caught, place, "`if-error`")
            return caught == error.code

        catches = self._observer.handler(item, names_the_error)

        def handle(state: State, error: AbstractError | None) -> AbstractError | None:
            try:
                if not catches(state, error):
                    return error
                block(state)
            except AbstractError as raised:
                return raised
            return None

        return handle

    def _sequence(self, items: list[AnyItem]) -> Action:
        meter = self.meter
        steps = [(_cost(item), self._observer.item(item, self._item(item)), item) for item in items]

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
                return denote_assignment(item, denote(assigned_term(item, always), self._leaf))
            case ProcedureCall():
                return self.call(item, "procedure", item.arguments.values, item.arguments.references)
            case Conditional():
                condition = self._observer.condition(item, self._condition(item))
                yes, no = self.block(item.yes.items), self.block(item.no.items)
                return lambda state: yes(state) if condition(state) else no(state)
            case Loop():
                return self._loop(item)
            case Assertion():
                return denote_assertion(item, self._condition(item))
            case YokeReplacement():
                return denote_yoke_replacement(item)
            case Skip():
                return lambda _: None
            case VariableDeclaration() | TypeDefinition():
                return denote_typed_declaration(item)
            case ProcedureDeclaration() | BlockFunction() | ExpressionFunction() | Multiprocedure():
                return denote_routine_declaration(item)
            case ErrorHandler() | OneArmedIf():
                raise AssertionError("a handler belongs to its block, and a syntax error is never run")
            case _:
                assert_never(item)

    def _condition(self, item: Conditional | Loop | Assertion) -> Denotation:
        term = term_of(item.condition, always)
        return as_condition(term, denote(term, self._leaf), f"`{item.opener.text}`")

    def _loop(self, item: Loop) -> Action:
        condition, block = self._observer.condition(item, self._condition(item)), self.block(item.block.items)
        meter, cost = self.meter, _cost(item)

        def run(state: State) -> None:
            while condition(state):
                block(state)
                meter.fuel -= cost
                if meter.fuel < 0:
                    meter.refill()

        return run


def _cost(node: Node) -> int:
    """One step, and more for a long phrase. The items inside it pay for themselves."""
    if isinstance(node, Routine | Multiprocedure):
        return 1
    if isinstance(node, Item):
        return 1 + (node.size - sum(inner.size + 1 for inner in inner_items(node))) // _TOKENS_PER_STEP
    return 1 + len(node.tokens()) // _TOKENS_PER_STEP
