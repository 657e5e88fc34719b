"""The one way to call a procedure or function from outside its file, with given values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lingua_core.semantics.bodies import NUMBER, Body
from lingua_core.semantics.calls import CallSite
from lingua_core.semantics.composites import Composite, body_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.parameters import Actual, formal_type
from lingua_core.semantics.state import Procedure, State, Variable, new_variable
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import Declaration, File, ProcedureCall, VariableDeclaration


class CallResult(NamedTuple):
    """What a call gives: a function's result, or a procedure's reference parameters by their names."""

    result: Composite | None
    variables: dict[str, Variable]

    @property
    def references(self) -> dict[str, Composite | None]:
        """The last value of each reference parameter. None is Ω."""
        return {name: variable.value for name, variable in self.variables.items()}


class Written(NamedTuple):
    """A call as a user wrote it, and its arguments, to which errors then point."""

    call: FunctionCall | ProcedureCall
    values: Sequence[Node]
    references: Sequence[Node]


def declare_routines(interpreter: Interpreter, root: File) -> None:
    """Runs a file's declarations, but for its variables. Each routine is then `interpreter.state[name]`."""
    declarations = [item for item in root.items if isinstance(item, Declaration)]
    interpreter.run([item for item in declarations if not isinstance(item, VariableDeclaration)])


class Invocation:
    """Calls one routine, as often as is wanted. The arguments come in the order of `Routine.formals`.

    The last of a halt's `calls` is this call. Unless it is `written`, it and its arguments point at the heading.
    """

    def __init__(self, interpreter: Interpreter, callee: Procedure, written: Written | None = None) -> None:
        self._interpreter = interpreter
        self._callee = callee
        self._formals = callee.declaration.formals
        call, values, references = written or self._at_the_heading()
        self._places = [*values, *references]
        self._names = self._names_of_arguments()
        self._first_reference = len(values)
        actuals = [Actual(place, name, _reader(name)) for place, name in zip(self._places, self._names, strict=True)]
        self._run = interpreter.call(CallSite(call, callee.kind, actuals[: len(values)], actuals[len(values) :]))

    def formal_bodies(self) -> list[Body]:
        """The body that each argument must have. Where a formal's type is at fault, any will show it."""
        return [self._formal_body(position) for position in range(len(self._formals))]

    def call(self, arguments: Sequence[Composite | None]) -> CallResult:
        """Raises the `Halt` with which the call ends, if any. None is Ω, which only a reference may be."""
        returned: CallResult = self._interpreter.perform(lambda _: self._call(arguments))
        return returned

    def refused_argument(self, error: AbstractError) -> int | None:
        """The position of the argument of which its formal's yoke did not hold, if that is why the call failed."""
        if error.calls or error.yoke is None or error.node not in self._places:
            return None
        return self._places.index(error.node)

    def refuses(self, error: AbstractError) -> bool:
        """Whether the arguments are not allowed: a yoke did not hold, or a `pre` of this call did not give `true`."""
        return error.refused_at_depth == 1 or self.refused_argument(error) is not None

    def _call(self, arguments: Sequence[Composite | None]) -> CallResult:
        caller: State = {self._callee.declaration.name.text: self._callee}
        for position, (name, value) in enumerate(zip(self._names, arguments, strict=True)):
            caller[name] = new_variable(value, self._formal_body(position) if value is None else body_of(value), None)
        result = self._run(caller)
        return CallResult(result, {name: caller[name] for name in self._names[self._first_reference :]})

    def _formal_body(self, position: int) -> Body:
        if position >= len(self._formals):
            return NUMBER
        try:
            return formal_type(self._callee, self._formals[position].type).body
        except AbstractError:
            return NUMBER

    def _at_the_heading(self) -> Written:
        declaration = self._callee.declaration
        values = [formal.name for formal in self._formals if not formal.by_reference]
        references = [formal.name for formal in self._formals if formal.by_reference]
        return Written(FunctionCall("function_call", [declaration.name, declaration.parameters]), values, references)

    def _names_of_arguments(self) -> list[str]:
        """Each is called like its formal, unless that name is taken."""
        names: list[str] = []
        for position in range(len(self._places)):
            name = self._formals[position].name.text if position < len(self._formals) else ""
            is_free = name and name not in names and name != self._callee.declaration.name.text
            names.append(name if is_free else f"argument {position + 1}")
        return names


def _reader(name: str) -> Denotation:
    return lambda caller: caller[name].value
