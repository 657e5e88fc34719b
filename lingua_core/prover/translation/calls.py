"""Calls (§4.5). A callee is copied into its caller, so it needs no contract to go by. A recursive one is a routine.

Where a call must be a term, a function that runs straight through is written out, and any other is a symbol.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from lingua_core.prover.ir.statements import Origin
from lingua_core.prover.logic.terms import FALSE, TRUE
from lingua_core.prover.logic.values import Options, Unsupported
from lingua_core.prover.translation.activations import Activation, Context, Ending
from lingua_core.prover.translation.builder import Dead, NotStraight, place_of
from lingua_core.prover.translation.expressions import Environment
from lingua_core.prover.translation.parameters import passed
from lingua_core.prover.translation.plan import Plan, PlanChanged, revise
from lingua_core.prover.translation.routines import Routines
from lingua_core.prover.translation.symbols import Symbols, depends_on_arguments_alone
from lingua_core.prover.translation.variables import Variables
from lingua_core.semantics.calls import repeated_references
from lingua_core.semantics.state import Procedure, State, look_up
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Call, ValueTerm
from lingua_core.syntax.tree.items import BlockFunction, Loop, ProcedureCall, Routine


class Calls:
    """Translates the calls of one subject, which is None for the main program."""

    def __init__(
        self, variables: Variables, plan: Plan, subject: Routine | None, is_as_written: Callable[[Loop], bool]
    ) -> None:
        self.context = Context(variables, self.call, is_as_written)
        self.routines = Routines(self.context, plan, subject)
        self._symbols = Symbols(self.context, plan)
        self._variables = variables
        self._builder = variables.builder
        self._plan = plan
        self._subject = subject
        self._in_precondition: tuple[Routine, ...] = ()
        self._first_call: dict[Routine, object] = {}

    def call(self, scope: State, call: Call | ProcedureCall, environment: Environment) -> Options:
        builder = self._builder
        place = call.phrase if isinstance(call, Call) else call
        with builder.circumstances():
            if builder.origin.is_own:
                builder.origin = builder.origin._replace(calls=(*builder.origin.calls, place_of(place)))
            activation = self._entered(scope, call, place, environment)
            if isinstance(call, Call):
                return self._result(activation, place, environment.in_condition)
            if builder.describing and self._plan.is_routine(activation.declaration):
                raise NotStraight
            self._check_precondition(activation, place)
            self._assign_back(scope, call.arguments.references, self.run(activation, place))
            return []

    def _entered(self, scope: State, call: Call | ProcedureCall, place: Node, environment: Environment) -> Activation:
        builder = self._builder
        if isinstance(call, Call):
            kind = "function"
            values: Sequence[ValueTerm] = call.arguments
            references: Sequence[ValueTerm] = []
        else:
            kind = "procedure"
            values = _names(call.arguments.values)
            references = _names(call.arguments.references)
        with builder.rules_at(call.callee):
            callee: Procedure = look_up(scope, call.callee, kind)
        formals = callee.declaration.formals
        if len(formals) != len(values) + len(references) or sum(each.by_reference for each in formals) != len(
            references
        ):
            raise builder.failure("wrong-parameter-count", place)
        if repeated_references(references):
            raise builder.failure("repeated-reference", place)
        parameters = passed(self._variables, scope, environment, callee, [*values, *references])
        return Activation(self.context, callee, parameters)

    def _check_precondition(self, activation: Activation, place: Node) -> None:
        builder = self._builder
        declaration = activation.declaration
        outer = self._in_precondition
        if declaration in outer:
            raise Unsupported(f"the `pre` of `{declaration.name.text}` leads to a call of it")
        at_call = builder.demand_at("precondition-failed", place)
        self._in_precondition = (*outer, declaration)
        try:
            with builder.circumstances():
                builder.origin = builder.origin._replace(is_own=declaration is self._subject)
                activation.check_precondition(at_call)
        finally:
            self._in_precondition = outer

    def run(self, activation: Activation, place: Node) -> Ending:
        """The body and `post`, once the arguments have met `pre`."""
        builder = self._builder
        declaration = activation.declaration
        at_call = builder.origin
        is_subject = declaration is self._subject
        inside = at_call.inside
        if not is_subject and all(each.argument.is_set is TRUE for each in activation.references):
            inside += (place_of(declaration.name),)
        with builder.circumstances():
            builder.origin = Origin(is_subject, at_call.calls, inside)
            if self._plan.is_routine(declaration):
                return self.routines.call(activation, place, at_call)
            if declaration in builder.copying:
                revise(self._plan.routines, declaration)
            builder.copying += (declaration,)
            builder.kind = ""
            return activation.run()

    def _assign_back(self, scope: State, references: Sequence[Node], ending: Ending) -> None:
        variables = self._variables
        stores = []
        for actual, back in zip(references, ending.references, strict=True):
            if back is not None:
                storage = variables.storage(scope, actual)
                options, is_set = back
                admitted = self._builder.branch(
                    is_set, partial(variables.admitted, storage, options, actual), options.copy
                )
                stores.append((storage, admitted, is_set))
        variables.store(stores)

    def _result(self, activation: Activation, place: Node, in_condition: bool) -> Options:
        builder = self._builder
        if builder.describing:
            return self._result_as_term(activation, place)
        self._check_precondition(activation, place)
        jumps_before = builder.jumps_written
        result = self.run(activation, place).result
        has_jumps = builder.jumps_written > jumps_before
        if self._plan.is_routine(activation.declaration) or isinstance(activation.declaration, BlockFunction):
            self._tie(activation, place, result, has_jumps)
        if in_condition and not has_jumps:
            # Invariants are guessed from conditions, so these should speak of no variable of the callee's.
            with suppress(NotStraight):
                return builder.describe(lambda: self._result_as_term(activation, place)).options or result
        return result

    def _tie(self, activation: Activation, place: Node, result: Options, has_jumps: bool) -> None:
        """Ties a result to the function's symbol, which it gets if it is called twice and cannot be written out."""
        declaration = activation.declaration
        ((_, value),) = result
        self._plan.results.setdefault(declaration, value.body.shape)
        if not depends_on_arguments_alone(activation.callee):
            return
        is_recursive_call = declaration.start <= place.start < declaration.end
        if (has_jumps or self._plan.is_routine(declaration)) and not is_recursive_call:
            call = (place, self._builder.origin.calls)
            if self._first_call.setdefault(declaration, call) != call:
                revise(self._plan.symbols, declaration)
        if declaration in self._plan.symbols:
            self._symbols.tie(activation, value)

    def _result_as_term(self, activation: Activation, place: Node) -> Options:
        declaration = activation.declaration
        if declaration not in self._plan.symbols and not self._plan.is_routine(declaration):
            with suppress(NotStraight):
                # A copy of its own, since the variables of an earlier one are not among these statements.
                copy = Activation(self.context, activation.callee, activation.parameters)
                self._check_precondition(copy, place)
                return self.run(copy, place).result
        if not depends_on_arguments_alone(activation.callee):
            raise NotStraight
        if declaration not in self._plan.results:
            self._find_result(activation, place)
        revise(self._plan.symbols, declaration)
        return self._symbols.result(activation)

    def _find_result(self, activation: Activation, place: Node) -> None:
        """Starts again once the body of the result is known. If nothing gives one, the call never returns."""
        builder = self._builder

        def trial() -> Options:
            builder.describing = False
            return self.run(Activation(self.context, activation.callee, activation.parameters), place).result

        _, outcome = builder.aside(trial)
        if outcome is None:
            builder.assume(FALSE)
            raise Dead
        self._plan.results[activation.declaration] = outcome.result[0][1].body.shape
        raise PlanChanged


def _names(actuals: Sequence[Node]) -> list[Token]:
    """An argument of a procedure that is no name is a syntax error, and so is never proved."""
    return [actual.first for actual in actuals]
