"""The expressions of one body or one contract, read in its scope."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from lingua_core.prover.ir.statements import Demand
from lingua_core.prover.logic.names import Names
from lingua_core.prover.logic.terms import TRUE, LogicTerm
from lingua_core.prover.logic.values import Options, Value, only
from lingua_core.prover.translation.conditions import require
from lingua_core.prover.translation.expressions import Environment, condition, evaluate, quantity
from lingua_core.prover.translation.variables import Argument, Variables
from lingua_core.semantics.state import CALLEE, Procedure, State, find
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import Call, Old, ValueTerm
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.forms import OLD
from lingua_core.syntax.tree.items import ProcedureCall
from lingua_core.syntax.tree.terms import condition_term_of, term_of

Caller = Callable[[State, Call | ProcedureCall, Environment], Options]


class ScopeReader:
    """A scope, with the arguments with which its routine began."""

    def __init__(self, variables: Variables, call: Caller, scope: State, arguments: dict[str, Argument]) -> None:
        self.variables = variables
        self.builder = variables.builder
        self.scope = scope
        self.code = Environment(self, {})
        self.conditions = Environment(self, {}, in_condition=True)
        self._call = call
        self._arguments = arguments

    def is_routine(self, name: Token) -> bool:
        return type(find(self.scope, name.text)) is Procedure

    def resolve(self, leaf: Token | Call | Old, environment: Environment) -> Options:
        if isinstance(leaf, Call):
            return self._call(self.scope, leaf, environment)
        if isinstance(leaf, Old):
            return self._old(leaf.operand, environment)
        return self.variables.read(self.scope, leaf)

    def _old(self, name: ValueTerm, environment: Environment) -> Options:
        if not isinstance(name, Token) or name.text in environment.bound or name.text not in self._arguments:
            raise self.builder.failure("parameter-expected", name)
        argument = self._arguments[name.text]
        self.builder.demand(argument.is_set, "uninitialized-variable", name)
        return only(argument.value)

    def call(self, item: ProcedureCall) -> None:
        self._call(self.scope, item, self.code)

    def term(self, expression: Expression) -> ValueTerm:
        return term_of(expression, self.is_routine)

    def value(self, expression: Expression) -> Options:
        return evaluate(self.builder, self.term(expression), self.code)

    def test(self, expression: Expression) -> LogicTerm:
        """The condition of an `if` or a `while`."""
        return condition(self.builder, self.term(expression), self.code)

    def measure(self, expression: Expression) -> LogicTerm:
        return quantity(self.builder, condition_term_of(expression, self.is_routine), self.conditions)

    def require(self, expression: Expression, demand: Demand) -> None:
        require(self.builder, condition_term_of(expression, self.is_routine), self.conditions, demand)

    def require_each(self, expressions: Sequence[Expression], code: str) -> Options:
        for expression in expressions:
            self.require(expression, self.builder.demand_at(code, expression))
        return []

    def met(self, expressions: Sequence[Expression]) -> LogicTerm:
        """What is known once these conditions have all given `true`."""
        return self.builder.describe(lambda: self.require_each(expressions, "assertion-failed")).passed

    def names(self) -> Names:
        routines = _visible_routines(self.scope)
        values: dict[str, Value] = self.variables.named_values(self.scope) | self.conditions.bound
        for name, argument in self._arguments.items():
            is_other = name not in values or values[name].parts != argument.value.parts
            if is_other and argument.is_set is TRUE and OLD not in routines and name not in self.conditions.bound:
                values[f"{OLD}({name})"] = argument.value
        return Names(values, routines)


def _visible_routines(scope: State) -> dict[str, int]:
    found = {}
    home: State | None = scope
    while home is not None:
        for name in home:
            if name != CALLEE and isinstance(routine := find(scope, name), Procedure):
                found[name] = routine.declaration.start
        home = home[CALLEE].home if CALLEE in home else None
    return found
