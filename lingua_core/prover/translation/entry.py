"""The translation of one subject: all arguments that satisfy its formals' yokes and its `pre`, then its body."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from lingua_core.prover.ir.statements import Assign, Assume, IrProgram
from lingua_core.prover.ir.wholeness import with_whole_variables
from lingua_core.prover.logic.formulas import both, negation
from lingua_core.prover.logic.names import Names
from lingua_core.prover.logic.terms import LogicTerm, variables_in
from lingua_core.prover.logic.values import Unsupported, Value, variables_for, whole_parts
from lingua_core.prover.translation.activations import Activation, changed_by
from lingua_core.prover.translation.builder import Builder, Dead, NotStraight, TooLarge
from lingua_core.prover.translation.calls import Calls
from lingua_core.prover.translation.instructions import BodyTranslator
from lingua_core.prover.translation.parameters import assumed
from lingua_core.prover.translation.plan import Plan, PlanChanged
from lingua_core.prover.translation.scopes import ScopeReader
from lingua_core.prover.translation.variables import Argument, Variables
from lingua_core.semantics.bodies import Body, coherent
from lingua_core.semantics.state import Procedure
from lingua_core.syntax.tree.items import AnyItem, Declaration, File, Loop, Routine, VariableDeclaration
from lingua_core.syntax.tree.shapes import all_items, inner_items


class Translation(NamedTuple):
    """A subject in the intermediate representation, with the input variables of each formal."""

    ir: IrProgram
    arguments: list[Value]

    @property
    def precondition(self) -> LogicTerm:
        """What the yokes of the formals and `pre` say of the inputs."""
        opening = takewhile(lambda statement: isinstance(statement, Assume | Assign), self.ir.body)
        assumptions = [each.condition for each in opening if isinstance(each, Assume)]
        return both(*[each for each in assumptions if set(variables_in(each)) <= set(self.ir.inputs)])


def translate(root: File, nest: Sequence[Routine], as_written: bool = False, exempt: Sequence[str] = ()) -> Translation:
    """`nest` leads from the top of the file to the subject; for the main program it is empty. Raises `Unsupported`.

    `as_written` applies to each loop outside the routines that are `exempt`.
    """
    spared = [item for item in all_items(root) if isinstance(item, Routine) and item.name.text in exempt]

    def is_as_written(loop: Loop) -> bool:
        return as_written and not any(routine.start <= loop.start < routine.end for routine in spared)

    plan = Plan()
    while True:
        try:
            return _SubjectTranslator(root, nest, plan, is_as_written).translate()
        except PlanChanged:
            continue
        except NotStraight:
            raise Unsupported(
                "a condition or a range calls a local function whose types read outer variables"
            ) from None
        except TooLarge:
            if plan.copy_nothing:
                raise Unsupported("it is too long") from None
            plan.copy_nothing = True


class _SubjectTranslator:
    """One try at the translation, by one plan."""

    def __init__(self, root: File, nest: Sequence[Routine], plan: Plan, is_as_written: Callable[[Loop], bool]) -> None:
        self._root = root
        self._nest = nest
        self._is_as_written = is_as_written
        self._builder = Builder()
        self._variables = Variables(self._builder)
        self._calls = Calls(self._variables, plan, nest[-1] if nest else None, is_as_written)
        self._inputs: list[Value] = []
        self._whole_inputs: list[LogicTerm] = []
        self._names = Names({}, {})

    def translate(self) -> Translation:
        body, _ = self._builder.aside(self._subject)
        inputs = [term for value in self._inputs for term in value.parts.values()]
        written = self._calls.routines.written
        ir = IrProgram(inputs, body, written, self._variables.lengths, frozenset(self._builder.caught), self._names)
        used = ir.routines_run_by(body)
        ir = replace(ir, routines={key: routine for key, routine in written.items() if key in used})
        fractional = [each for each in inputs if each not in self._whole_inputs] + self._variables.fractional
        ir = with_whole_variables(ir, fractional)
        final = dict(zip(inputs, ir.inputs, strict=True))
        return Translation(ir, [value.mapped(final.__getitem__) for value in self._inputs])

    def _subject(self) -> None:
        """The parameters of the procedures around a local one are inputs too, since its types may read them."""
        reader = ScopeReader(self._variables, self._calls.call, {}, {})
        if not self._nest:
            BodyTranslator(reader, self._is_as_written).block(self._root.items)
            return
        items: list[AnyItem] = [item for item in self._root.items if not isinstance(item, VariableDeclaration)]
        for routine in self._nest:
            declarations = [item for item in items if isinstance(item, Declaration) and item.start <= routine.start]
            try:
                BodyTranslator(reader, self._is_as_written).block(declarations)
            except Dead:
                raise Unsupported("a declaration before it fails") from None
            activation = self._any_activation(reader.scope[routine.name.text])
            if routine is self._nest[-1]:
                self._run(activation)
            else:
                reader = activation.body_reader
                items = inner_items(routine)

    def _any_activation(self, callee: Procedure) -> Activation:
        variables = self._variables
        changed = changed_by(callee.declaration)
        first = len(self._inputs)

        def arbitrary(position: int, body: Body) -> Argument:
            name = callee.declaration.formals[position].name.text
            label = f"old({name})" if name in changed else name
            self._inputs.append(variables.noting_lengths(variables_for(body, str(self._builder.serial()), label)))
            return Argument(self._inputs[-1])

        activation = Activation(self._calls.context, callee, assumed(variables, callee, arbitrary))
        precondition = activation.precondition()
        self._builder.assume(precondition)
        for value, parameter in zip(self._inputs[first:], activation.parameters, strict=True):
            known = both(variables.holds(parameter.yoke, value), precondition)
            self._whole_inputs += [value.parts[path] for path in whole_parts(value, known)]
        return activation

    def _run(self, activation: Activation) -> None:
        self._names = activation.names()
        ending = self._calls.run(activation, activation.declaration.name)
        # No caller could take back a record that is not coherent with the one that it passed.
        for parameter, back in zip(activation.references, ending.references, strict=True):
            for guard, value in back[0] if back else []:
                if not coherent(parameter.body, value.body):
                    self._builder.demand(negation(guard), "no-coherence", parameter.formal.name)
