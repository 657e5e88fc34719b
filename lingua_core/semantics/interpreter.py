"""The one interpreter. It compiles each phrase to a closure over a state, from the closures of the phrase's parts."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, assert_never

from lingua_core.limits import allow_deep_recursion
from lingua_core.semantics import instructions, loops
from lingua_core.semantics.blocks import Step, Stretch, cost_of, denote_handler, denote_sequence, denote_stretches
from lingua_core.semantics.calls import (
    CallSite,
    CompiledRoutine,
    denote_call,
    denote_typed_result,
    keeping_result,
    under_contract,
)
from lingua_core.semantics.composites import Composite
from lingua_core.semantics.declarations import denote_routine_declaration, denote_typed_declaration
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.expressions import denote, denote_test
from lingua_core.semantics.falsity import why_false
from lingua_core.semantics.instructions import Action
from lingua_core.semantics.meter import CURRENT_METER, NESTED_TOO_DEEP, Meter
from lingua_core.semantics.observer import NOBODY, Denotation, Observer
from lingua_core.semantics.parameters import Actual
from lingua_core.semantics.quick_assignments import quick_assignment
from lingua_core.semantics.scopes import BoundName, LexicalScope
from lingua_core.semantics.specifications import Claim, denote_claim, denote_measures, denote_old, in_heading
from lingua_core.semantics.stack import with_room
from lingua_core.semantics.state import Procedure, State, denote_variable, find, variables_in
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import Call, Old, ValueTerm
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.forms import BUILT_INS, OLD
from lingua_core.syntax.tree.items import (
    AnyItem,
    Assertion,
    Assignment,
    BlockFunction,
    Conditional,
    Decreases,
    ErrorHandler,
    ExpressionFunction,
    File,
    Invariant,
    Loop,
    Multiprocedure,
    OneArmedIf,
    PartAssignment,
    Postcondition,
    Precondition,
    ProcedureCall,
    ProcedureDeclaration,
    Routine,
    Skip,
    Tested,
    TypeDefinition,
    VariableDeclaration,
    YokeReplacement,
)
from lingua_core.syntax.tree.shapes import inner_items
from lingua_core.syntax.tree.terms import NameTest, always, assigned_term, condition_term_of, term_of
from lingua_core.syntax.tree.visibility import hides_a_built_in

RESULT_NAME = "result"
_STEPS_TO_EXPLAIN = 2_000_000


class Interpreter:
    """One run. Its `state` stays readable afterwards, also after an error.

    Without `specifications` it skips contracts, invariants and measures.
    """

    def __init__(
        self, meter: Meter | None = None, observer: Observer | None = None, *, specifications: bool = True
    ) -> None:
        allow_deep_recursion()
        self.state: State = {}
        self.meter = meter or Meter()
        self._observer = observer or NOBODY
        self._runs_specifications = specifications
        self._routines: dict[Routine, CompiledRoutine] = {}
        self._data = LexicalScope("data", self._leaf, self._observer)
        self._conditions = self._data._replace(in_condition=True)
        # Until a program is known, any built-in may be hidden, and only the state can tell.
        self._may_be_routine: NameTest = always
        self._has_met_old = False
        self._last_error: AbstractError | None = None

    @property
    def variables(self) -> dict[str, Composite | None]:
        return {name: variable.value for name, variable in variables_in(self.state).items()}

    def release(self) -> None:
        """Frees the run's values without a garbage collection, although procedures and their state form a cycle."""
        if self._last_error is not None:
            self._last_error.settle()
            self._last_error = None
        self.state.clear()
        self._routines.clear()

    # Running. Each raises the `Halt` with which the phrase ends, if any.

    def run(self, items: list[AnyItem]) -> None:
        with_room(self.perform, lambda state: self.program(items)(state))

    def run_file(self, root: File) -> None:
        self.run(root.items)

    def evaluate(self, expression: Expression) -> Any:
        return self.perform(self.expression(expression))

    def perform(self, action: Denotation) -> Any:
        token = CURRENT_METER.set(self.meter)
        self.meter.held.append(self.state)
        try:
            return action(self.state)
        except AbstractError as error:
            self._last_error = error
            raise
        except RecursionError:
            raise Stopped(NESTED_TOO_DEEP) from None
        except MemoryError:
            raise Stopped("the run needs more memory than there is") from None
        finally:
            self.meter.held.pop()
            CURRENT_METER.reset(token)

    # Expressions

    def expression(self, node: Expression) -> Denotation:
        return denote(term_of(node, self._may_be_routine), self._data)

    def scope(self, *, in_condition: bool, cells: Mapping[str, BoundName]) -> LexicalScope:
        """For a data expression that is evaluated apart from its place."""
        return self._data._replace(in_condition=in_condition, cells=cells)

    def _leaf(self, term: Token | Call | Old, scope: LexicalScope) -> Denotation:
        if isinstance(term, Token):
            return denote_variable(term)
        if isinstance(term, Old):
            self._has_met_old = True
            return denote_old(term, scope)
        name = term.callee.text
        if name in BUILT_INS or (name == OLD and scope.in_condition):
            return self._call_or_built_in(term, scope)
        return self._function_call(term, scope)

    def _function_call(self, term: Call, scope: LexicalScope) -> Denotation:
        actuals = [self._actual(argument, scope) for argument in term.arguments]
        return self._observer.term(term, scope, self.call(CallSite(term.phrase, "function", actuals)))

    def _actual(self, argument: ValueTerm, scope: LexicalScope) -> Actual:
        return Actual(argument, scope.variable_named_by(argument), denote(argument, scope))

    def _call_or_built_in(self, term: Call, scope: LexicalScope) -> Denotation:
        read_as = condition_term_of if scope.in_condition else term_of
        built_in = denote(read_as(term.phrase, lambda name: name is not term.callee), scope)
        name = term.callee.text
        call: Denotation | None = None

        def run(state: State) -> Any:
            nonlocal call
            if type(find(state, name)) is not Procedure:
                return built_in(state)
            # Compiled late: both meanings of nested built-ins would double the work at each level.
            call = call or self._function_call(term, scope)
            return call(state)

        return run

    def _test(self, item: Tested) -> Denotation:
        term = term_of(item.condition, self._may_be_routine)
        return self._observer.condition(item, denote_test(term, self._data, f"`{item.opener.text}`"))

    # Specifications

    def _claim(self, claim: Claim, scope: LexicalScope) -> Denotation:
        return denote_claim(claim, condition_term_of(claim.condition, self._may_be_routine), scope, self._why_false)

    def _why_false(self, condition: ValueTerm, state: State, cells: dict[str, BoundName]) -> str:
        """In a run of its own, which nobody watches."""
        meter = Meter(_STEPS_TO_EXPLAIN, max_bytes=self.meter.max_bytes)
        reader = Interpreter(meter, specifications=self._runs_specifications)
        scope = reader.scope(in_condition=True, cells=cells)
        try:
            reason: str = reader.perform(lambda _: why_false(condition, scope, state))
        except Halt:
            return ""
        return reason

    def specification(self, clause: Precondition | Invariant | Decreases) -> Denotation:
        if isinstance(clause, Decreases):
            terms = [condition_term_of(measure, self._may_be_routine) for measure in clause.measures]
            return self._observer.specification(clause, denote_measures(clause, terms, self._conditions))
        return self._observer.specification(clause, self._claim(clause, self._conditions))

    def postcondition(self, routine: Routine, clause: Postcondition) -> Denotation:
        result = BoundName()
        scope = self._conditions
        if not isinstance(routine, ProcedureDeclaration):
            scope = scope.binding(RESULT_NAME, result)
        return self._observer.specification(clause, in_heading(routine, self._claim(clause, scope), result))

    # Procedures and functions

    def call(self, site: CallSite) -> Denotation:
        return denote_call(site, self.meter, self.routine, self._observer)

    def routine(self, declaration: Routine) -> CompiledRoutine:
        """Compiled at its first call, so that a short run of a long file is quick."""
        if declaration not in self._routines:
            self._has_met_old = False
            contract = declaration.contract if self._runs_specifications else []
            postconditions = [self.postcondition(declaration, each) for each in contract if type(each) is Postcondition]
            body = self._body(declaration, keeps_result=bool(postconditions))
            if contract:
                preconditions = [self.specification(clause) for clause in declaration.preconditions]
                body = under_contract(body, preconditions, postconditions, self.meter, sum(map(cost_of, contract)))
            keeps_entry = self._has_met_old or bool(postconditions)
            self._routines[declaration] = CompiledRoutine(self._observer.body(declaration, body), keeps_entry)
        return self._routines[declaration]

    def result(self, function: BlockFunction | ExpressionFunction, *, is_kept: bool = False) -> Denotation:
        result = self.expression(function.result)
        if isinstance(function, BlockFunction):
            result = denote_typed_result(function, result, self._observer)
        return self._observer.result(function, keeping_result(result) if is_kept else result)

    def _body(self, declaration: Routine, *, keeps_result: bool) -> Denotation:
        items = inner_items(declaration)
        if isinstance(declaration, ProcedureDeclaration):
            return self.block(items, is_program=True)
        steps = self._steps(items, is_program=True)
        result = self.result(declaration, is_kept=keeps_result)
        body = denote_sequence(steps, self.meter, result) if steps else result
        meter = self.meter
        cost = cost_of(declaration.result) - 1

        def with_a_long_result(state: State) -> Any:
            meter.fuel -= cost
            return body(state)

        return with_a_long_result if cost else body

    # Items

    def program(self, items: list[AnyItem]) -> Denotation:
        """Of items that start from the present state."""
        is_hidden = hides_a_built_in(items) or any(type(bound) is Procedure for bound in self.state.values())
        self._may_be_routine = always if is_hidden else _never_a_routine
        return self.block(items, is_program=True)

    def block(self, items: list[AnyItem], *, is_program: bool = False) -> Denotation:
        stretches = []
        steps: list[Step] = []
        for item in items:
            if isinstance(item, ErrorHandler):
                word = self.expression(item.word)
                handler = denote_handler(item, word, self.block(item.block.items), self._observer)
                stretches.append(Stretch(denote_sequence(steps, self.meter), handler))
                steps = []
            else:
                steps.append(self._step(item))
        run = denote_sequence(steps, self.meter)
        if stretches:
            run = denote_stretches(stretches, run, self.meter, self._observer is not NOBODY)
        return self._observer.block(items, is_program, run)

    def _steps(self, items: list[AnyItem], *, is_program: bool = False) -> list[Step]:
        """A step for each item; or one for the whole block, if it has a handler or is watched as a whole."""
        if items and (self._observer.watches_terms or any(isinstance(item, ErrorHandler) for item in items)):
            return [(0, self.block(items, is_program=is_program), None)]
        return [self._step(item) for item in items]

    def _step(self, item: AnyItem) -> Step:
        return cost_of(item), self._observer.item(item, self._item(item)), item

    def _item(self, item: AnyItem) -> Action:
        self.meter.poll()
        match item:
            case Assignment() | PartAssignment():
                return quick_assignment(item, assigned_term(item, self._may_be_routine), self._data)
            case ProcedureCall():
                values = [self._actual(term_of(each, always), self._data) for each in item.arguments.values]
                references = [self._actual(term_of(each, always), self._data) for each in item.arguments.references]
                return self.call(CallSite(item, "procedure", values, references))
            case Conditional():
                condition = self._test(item)
                return instructions.denote_conditional(condition, self.block(item.yes.items), self.block(item.no.items))
            case Loop():
                return self._loop(item)
            case Assertion():
                return self._claim(item, self._conditions)
            case YokeReplacement():
                return instructions.denote_yoke_replacement(item, self._observer)
            case Skip():
                return instructions.skip
            case VariableDeclaration() | TypeDefinition():
                return denote_typed_declaration(item, self._observer)
            case ProcedureDeclaration() | BlockFunction() | ExpressionFunction() | Multiprocedure():
                return denote_routine_declaration(item)
            case ErrorHandler() | OneArmedIf():
                raise AssertionError("a handler belongs to its block, and a syntax error is never run")
            case _:
                assert_never(item)

    def _loop(self, item: Loop) -> Action:
        condition = self._test(item)
        measures = None
        if self._runs_specifications and (item.invariants or item.decreases):
            invariants = [self.specification(clause) for clause in item.invariants]
            measures = self.specification(item.decreases) if item.decreases else None
            condition = loops.with_specifications(condition, invariants, measures)
        loop = loops.denote_loop(condition, self._steps(item.block.items), self.meter, cost_of(item))
        return loop if measures is None else loops.forgetting_measures(item, loop)


def _never_a_routine(_: Token) -> bool:
    return False
