"""Makes the symbol of a function that cannot be written out as a term, and works out what is known of it."""

from __future__ import annotations

from lingua_core.prover.ir.statements import Assume, Check, ObservedCall, Statement
from lingua_core.prover.ir.summary import summary
from lingua_core.prover.logic.arithmetic import floor
from lingua_core.prover.logic.formulas import TermRewriter, both
from lingua_core.prover.logic.functions import Function, descent
from lingua_core.prover.logic.terms import FALSE, TRUE, WHOLE, LogicTerm, make
from lingua_core.prover.logic.values import ELEMENTS, Options, Unsupported, Value, equal, only, variables_for
from lingua_core.prover.translation.activations import Activation, Context
from lingua_core.prover.translation.builder import NotStraight
from lingua_core.prover.translation.parameters import assumed
from lingua_core.prover.translation.plan import Plan, revise
from lingua_core.prover.translation.variables import Argument, NamedType
from lingua_core.semantics.bodies import NUMBER, Body
from lingua_core.semantics.state import CALLEE, Procedure
from lingua_core.syntax.tree.items import Routine


def depends_on_arguments_alone(callee: Procedure) -> bool:
    """A local function may also depend on variables around it, which a type that it sees has read."""
    yokes = [each.yoke for each in callee.home.values() if isinstance(each, NamedType)]
    if any(yoke is not None and yoke.captured for yoke in yokes):
        return False
    return CALLEE not in callee.home or depends_on_arguments_alone(callee.home[CALLEE])


class Symbols:
    """The symbols of one translation. The plan must know the body of a function's result before it gets one."""

    def __init__(self, context: Context, plan: Plan) -> None:
        self._context = context
        self._variables = context.variables
        self._builder = context.variables.builder
        self._plan = plan
        self._functions: dict[Routine, Function] = {}
        self._finished: set[Function] = set()

    def result(self, activation: Activation) -> Options:
        """The result of a call that returns, as a term."""
        call, result = self._applied(activation)
        self._builder.emit(Assume(call, returned=ObservedCall(call, result)))
        return only(result)

    def tie(self, activation: Activation, given: Value) -> None:
        """Says that the value which a call has just given is the symbol's."""
        call, result = self._applied(activation)
        self._builder.emit(Assume(both(call, equal(given, result)), returned=ObservedCall(call, given)))

    def _applied(self, activation: Activation) -> tuple[LogicTerm, Value]:
        function = self._functions.get(activation.declaration) or self._made(activation.callee)
        parts = [part for each in activation.parameters for part in each.argument.value.flat]
        operands = [
            floor(part) if like.sort == WHOLE else part for part, like in zip(parts, function.variables, strict=True)
        ]
        return function.returns(operands), function.result(operands)

    def _made(self, callee: Procedure) -> Function:
        declaration = callee.declaration
        body = self._plan.results[declaration]
        parameters, is_surely_whole = self._signature(callee, body)
        is_whole = is_surely_whole or (body is NUMBER and declaration not in self._plan.fractional)
        function = Function(declaration.name.text, declaration.start, parameters, body, is_whole=is_whole)
        self._functions[declaration] = function
        self._builder.straight(lambda: self._define(function, callee))
        # The result was taken to be whole. That holds by induction if the body then gives a whole number.
        if is_whole and not is_surely_whole and (function.value is None or function.value.term.places):
            revise(self._plan.fractional, declaration)
        self._finished.add(function)
        return function

    def _signature(self, callee: Procedure, result: Body) -> tuple[list[Value], bool]:
        """Variables for the formals, whole where their yokes say so; and whether the result's yoke says so of it."""
        variables = self._variables
        parameters = []
        is_whole = False

        def arbitrary(_: int, body: Body) -> Argument:
            return Argument(variables_for(body.shape, str(self._builder.serial()), ""))

        def look() -> Options:
            nonlocal is_whole
            activation = Activation(self._context, callee, assumed(variables, callee, arbitrary))
            for each in activation.parameters:
                value = arbitrary(0, each.body).value
                whole = [path for path in variables.whole_paths(each.body, each.yoke) if ELEMENTS not in path]
                narrowed = {path: make("variable", (), WHOLE, value.parts[path].data) for path in whole}
                parameters.append(Value(value.body, value.parts | narrowed))
            is_whole = () in variables.whole_paths(result, activation.result_yoke())
            return []

        self._builder.straight(look)
        return parameters, is_whole

    def _define(self, function: Function, callee: Procedure) -> Options:
        builder = self._builder
        builder.copying = ()
        parameters = assumed(self._variables, callee, lambda position, _: Argument(function.parameters[position]))
        activation = Activation(self._context, callee, parameters)
        builder.assume(activation.precondition())
        function.admits = summary(builder.out, lambda test: not (isinstance(test, Assume) and test.free)).passed
        function.promise = both(function.admits, *activation.promise([], function.result(function.variables)))
        ranges_before = builder.ranges_written
        try:
            statements, outcome = builder.straight(lambda: activation.run_body().result)
        except NotStraight:
            return []
        if outcome is None:
            function.promise = FALSE
            return []
        (_, value), *others = outcome.result
        if others or value.body.shape is not self._plan.results[callee.declaration]:
            raise Unsupported(f"`{function.name}` is recursive, and gives back values of several bodies")
        done = summary(statements)
        function.promise = both(function.promise, done.passed)
        function.value = value.mapped(done.value)
        # A range hides the calls and the indexes inside it.
        if builder.ranges_written == ranges_before:
            function.descends = both(function.admits, descent(function, self._course(statements)))
        return []

    def _course(self, statements: list[Statement]) -> LogicTerm:
        """The calls of unfinished symbols that a body makes, and that it reads nothing past the end of a table."""

        def counts(test: Assume | Check) -> bool:
            if isinstance(test, Assume):
                return test.returned is not None
            return test.demand.code in ("index-out-of-range", "empty-list")

        def without_finished(term: LogicTerm) -> LogicTerm | None:
            return TRUE if term.op == "returns" and term.data in self._finished else None

        return TermRewriter(without_finished)(summary(statements, counts).passed)
