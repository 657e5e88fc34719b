"""The form of one subject: all arguments that satisfy its formals' yokes, then its body."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple

from lingua_core.prover.ir.statements import Assign, Assume, IrProgram
from lingua_core.prover.ir.wholeness import with_whole_variables
from lingua_core.prover.logic.formulas import both, negation
from lingua_core.prover.logic.terms import Term, variables_in
from lingua_core.prover.logic.values import Unsupported, Value, variables_for
from lingua_core.prover.translation.builder import Builder, Dead, TooLarge
from lingua_core.prover.translation.calls import Calls, Plan, PlanChanged
from lingua_core.prover.translation.instructions import Frame
from lingua_core.prover.translation.parameters import Parameter
from lingua_core.prover.translation.variables import Argument, Variables
from lingua_core.semantics.bodies import Body, coherent
from lingua_core.semantics.state import Procedure, State
from lingua_core.syntax.tree.items import AnyItem, Declaration, File, Formal, Routine, VariableDeclaration
from lingua_core.syntax.tree.shapes import inner_items


class Translation(NamedTuple):
    """`arguments` has the input variables of each formal."""

    ir: IrProgram
    arguments: list[Value]

    @property
    def precondition(self) -> Term:
        opening = takewhile(lambda statement: isinstance(statement, Assume | Assign), self.ir.body)
        assumed = [each.condition for each in opening if isinstance(each, Assume)]
        return both(*[each for each in assumed if set(variables_in(each)) <= set(self.ir.inputs)])


def translate(root: File, nest: Sequence[Routine]) -> Translation:
    """`nest` leads from the top of the file to the subject; for the main program it is empty. Raises `Unsupported`."""
    plan = Plan()
    while True:
        try:
            return _Entry(plan).translate(root, nest)
        except PlanChanged:
            continue
        except TooLarge:
            if plan.copy_nothing:
                raise Unsupported("it is too long") from None
            plan.copy_nothing = True


class _Entry:
    def __init__(self, plan: Plan) -> None:
        self._builder = Builder()
        self._variables = Variables(self._builder)
        self._calls = Calls(self._variables, plan)
        self._inputs: list[Value] = []
        self._whole: list[Term] = []

    def translate(self, root: File, nest: Sequence[Routine]) -> Translation:
        builder, frame = self._builder, Frame(self._variables, {}, self._calls.call)
        body, _ = builder.aside(lambda: self._subject(root, nest, frame) if nest else frame.block(root.items))
        inputs = [term for value in self._inputs for term in value.parts.values()]
        ir = IrProgram(inputs, body, self._calls.routines, self._variables.lengths, frozenset(builder.caught))
        ir = with_whole_variables(ir, self._whole)
        final = dict(zip(inputs, ir.inputs, strict=True))
        return Translation(ir, [value.mapped(final.__getitem__) for value in self._inputs])

    def _subject(self, root: File, nest: Sequence[Routine], frame: Frame) -> None:
        """The parameters of the procedures around a local one are inputs too, since its types may read them."""
        items: list[AnyItem] = [item for item in root.items if not isinstance(item, VariableDeclaration)]
        for routine in nest:
            declarations = [item for item in items if isinstance(item, Declaration)]
            last = next(index for index, item in enumerate(declarations) if item.start <= routine.start < item.end)
            try:
                frame.block(declarations[: last + 1])
            except Dead:
                raise Unsupported("a declaration before it fails") from None
            callee: Procedure = frame.scope[routine.name.text]
            parameters = self._arbitrary_parameters(callee)
            if routine is nest[-1]:
                self._call(callee, parameters)
            else:
                scope: State = self._calls.parameters.bound(callee, parameters)
                frame, items = Frame(self._variables, scope, self._calls.call), inner_items(routine)

    def _arbitrary_parameters(self, callee: Procedure) -> list[Parameter]:
        variables, start = self._variables, len(self._inputs)
        assigned = self._calls.parameters.assigned_by(callee.declaration)

        def fetch(_: int, formal: Formal) -> Callable[[Body], Argument]:
            def arbitrary(body: Body) -> Argument:
                label = f"old({formal.name.text})" if formal.name.text in assigned else formal.name.text
                self._inputs.append(variables.noting_lengths(variables_for(body, str(self._builder.serial()), label)))
                return Argument(self._inputs[-1])

            return arbitrary

        parameters = self._calls.parameters.assuming(callee, fetch)
        for value, parameter in zip(self._inputs[start:], parameters, strict=True):
            self._whole += [
                each for each in variables.whole_parts(value, parameter.yoke) if each in value.parts.values()
            ]
        return parameters

    def _call(self, callee: Procedure, parameters: list[Parameter]) -> None:
        returned = self._calls.invoke(callee, parameters, callee.declaration.name)
        # No caller could take back a record that is not coherent with the one that it passed.
        for parameter, back in zip(
            [each for each in parameters if each.formal.by_reference], returned.references, strict=True
        ):
            for guard, value in back[0] if back else []:
                if not coherent(parameter.body, value.body):
                    self._builder.demand(negation(guard), "no-coherence", parameter.formal.name)
