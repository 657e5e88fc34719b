"""Calls (§4.5). A callee is copied into its caller, so it needs no yokes to go by. A recursive one is a routine."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lingua_core.prover.ir import statements as ir
from lingua_core.prover.logic.formulas import both, implies, negation, same
from lingua_core.prover.logic.terms import FALSE, TRUE, TRUTH, WHOLE, ZERO, Term, number, variable, variables_in
from lingua_core.prover.logic.values import Options, Unsupported, Value, variables_for, well_formed
from lingua_core.prover.translation.builder import Builder, Catcher, Dead, Yoke, place_of
from lingua_core.prover.translation.expressions import enforce, only, with_body
from lingua_core.prover.translation.instructions import Frame
from lingua_core.prover.translation.parameters import Parameter, Parameters
from lingua_core.prover.translation.variables import Argument, Variables
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.calls import repeated_references
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.semantics.state import Procedure, State, look_up
from lingua_core.semantics.types import term_in
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import BlockFunction, ProcedureCall, ProcedureDeclaration, Routine
from lingua_core.syntax.tree.shapes import inner_items


@dataclass
class Plan:
    """What earlier tries at the translation found out. `results` are the bodies that functions give."""

    routines: set[Routine] = field(default_factory=set)
    results: dict[Routine, Body] = field(default_factory=dict)
    copy_nothing: bool = False


class PlanChanged(Exception):
    pass


class Returned(NamedTuple):
    """For each reference parameter, its contents and whether it has any; or None if it is never assigned."""

    result: Options
    references: list[tuple[Options, Term] | None]
    yoke: Yoke | None = None


class _Ports(NamedTuple):
    """Variables for what a routine gives back. `error` counts from 1 among the errors that a caller may catch."""

    result: Value | None
    references: list[Argument]
    error: list[Term]  # empty if no caller catches any

    @property
    def terms(self) -> list[Term]:
        return [*(self.result.parts.values() if self.result else []), *_flat(self.references), *self.error]


def _flat(arguments: Sequence[Argument]) -> list[Term]:
    return [term for value, is_set in arguments for term in (*[value.parts[at] for at in sorted(value.parts)], is_set)]


class Calls:
    def __init__(self, variables: Variables, plan: Plan) -> None:
        self.routines: dict[int, ir.Routine] = {}
        self.parameters = Parameters(variables)
        self._variables, self._plan = variables, plan
        self._builder: Builder = variables.builder
        self._copying: list[Routine] = []
        self._serials: dict[tuple[Procedure, tuple[str, ...]], int] = {}

    def call(self, scope: State, call: FunctionCall | ProcedureCall) -> Options:
        builder, variables = self._builder, self._variables
        values, references = call.arguments.values, call.arguments.references
        with builder.rules_at(call.callee):
            callee: Procedure = look_up(
                scope, call.callee, "procedure" if isinstance(call, ProcedureCall) else "function"
            )
        if [each.by_reference for each in callee.declaration.formals] != [False] * len(values) + [True] * len(
            references
        ):
            raise builder.failure("wrong-parameter-count", call)
        if repeated_references(references):
            raise builder.failure("repeated-reference", call)
        parameters = self.parameters.passed(scope, callee, values + references)
        within, builder.within = builder.within, builder.within or place_of(call)
        returned = self.invoke(callee, parameters, call)
        builder.within, stores = within, []
        for actual, back in zip(references, returned.references, strict=True):
            if back is not None:
                cell, (options, is_set) = variables.cell(scope, actual), back
                admitted = builder.branch(is_set, lambda: variables.admitted(cell, options, actual), lambda: options)  # noqa: B023
                stores.append((cell, admitted, is_set))
        variables.store(stores)
        return returned.result

    def invoke(self, callee: Procedure, parameters: list[Parameter], call: Node) -> Returned:
        declaration = callee.declaration
        if declaration in self._plan.routines or self._plan.copy_nothing:
            return self._call_routine(callee, parameters, call)
        if declaration in self._copying:
            self._plan.routines.add(declaration)
            raise PlanChanged
        outer, self._copying = self._copying, [*self._copying, declaration]
        try:
            return self._run(callee, self.parameters.bound(callee, parameters))
        finally:
            self._copying = outer

    def _run(self, callee: Procedure, scope: State) -> Returned:
        builder, variables, declaration = self._builder, self._variables, callee.declaration
        frame = Frame(variables, scope, self.call)
        frame.block(inner_items(declaration))
        if isinstance(declaration, ProcedureDeclaration):
            cells = [variables.cell(scope, each.name) for each in declaration.formals if each.by_reference]
            return Returned(
                [], [None if cell.fixed else (variables.contents(cell), variables.is_set(cell)) for cell in cells]
            )
        result = frame.value(declaration.result)
        if not isinstance(declaration, BlockFunction):
            return Returned(result, [])
        term = term_in(scope, declaration.result_type)
        body, yoke = variables.type_of(scope, term, lambda each: variables.reading(scope, each))
        value = with_body(builder, result, body, "body-mismatch", declaration.result)
        enforce(builder, yoke, value, declaration.result)
        return Returned(only(variables.narrowed(value, yoke)), [], yoke)

    def _ports(self, callee: Procedure, parameters: list[Parameter], codes: tuple[str, ...]) -> _Ports:
        serial, name = self._builder.serial, callee.declaration.name.text
        result = self._plan.results.get(callee.declaration)
        references = [self._slots(each, each.formal.name.text) for each in parameters if each.formal.by_reference]
        error = [variable(f"{serial()} error", f"error({name})", WHOLE)] if codes else []
        slots = self._variables.noting_lengths(variables_for(result, str(serial()), "result")) if result else None
        return _Ports(slots, references, error)

    def _slots(self, parameter: Parameter, label: str) -> Argument:
        key = str(self._builder.serial())
        slots = self._variables.noting_lengths(variables_for(parameter.body.shape, key, label))
        return Argument(slots, variable(f"{key}:set", f"has-value({label})", TRUTH))

    def _call_routine(self, callee: Procedure, parameters: list[Parameter], call: Node) -> Returned:
        builder = self._builder
        key = callee, tuple([code for code in ABSTRACT_ERRORS if builder.catcher_of(code)])
        if key not in self._serials:
            self._serials[key] = builder.serial()
            builder.aside(lambda: self._write_routine(self._serials[key], callee, parameters, key[1]))
        ports = self._ports(callee, parameters, key[1])
        builder.emit(ir.Call(self._serials[key], _flat([each.argument for each in parameters]), ports.terms))
        for index, code in enumerate(key[1], 1):
            builder.demand(negation(same(ports.error[0], number(index))), code, call)
        if callee.kind == "function" and ports.result is None:
            builder.emit(ir.Assume(FALSE))  # no way through its body gives a result
            raise Dead
        returned = [*ports.references, *([Argument(ports.result)] if ports.result else [])]
        builder.emit(ir.Assume(both(*[implies(is_set, well_formed(value)) for value, is_set in returned]), free=True))
        given = [each.argument.is_set for each in parameters if each.formal.by_reference]
        references = [
            (only(value), TRUE if had is TRUE else has)
            for (value, has), had in zip(ports.references, given, strict=True)
        ]
        return Returned(only(ports.result) if ports.result else [], [*references])

    def _write_routine(self, serial: int, callee: Procedure, like: list[Parameter], codes: tuple[str, ...]) -> None:
        builder, place = self._builder, place_of(callee.declaration.name)
        assigned = self.parameters.assigned_by(callee.declaration)
        names = [each.formal.name.text for each in like]
        inputs = [
            self._slots(each, f"old({name})" if name in assigned else name)
            for each, name in zip(like, names, strict=True)
        ]
        ports, done = self._ports(callee, like, codes), builder.serial()
        catcher = Catcher(builder.serial(), codes, variable(f"{builder.serial()} error", "", WHOLE))

        def attempt() -> None:
            builder.catchers = [catcher]
            arguments = [
                each if it.formal.by_reference else Argument(each.value) for each, it in zip(inputs, like, strict=True)
            ]
            parameters = self.parameters.assumed(callee, arguments)
            scope = self.parameters.bound(callee, parameters)
            self._give_back(callee, scope, self._run(callee, scope), ports)
            builder.emit(ir.Leave(done))

        copying, self._copying = self._copying, []
        attempted, _ = builder.aside(attempt)
        self._copying = copying
        failed: list[ir.Statement] = []
        for index, demand in enumerate(catcher.caught):
            code = ir.Assign({ports.error[0]: number(codes.index(demand.code) + 1)})
            failed.append(ir.Branch(same(catcher.origin, number(index)), [code, ir.Leave(done)], []))
        body: list[ir.Statement] = [ir.Block(done, [ir.Block(catcher.label, attempted), *failed, ir.Assume(FALSE)])]
        used = variables_in(*[term for statement in ir.walk(body) for term in ir.terms_of(statement)])
        if any(int(each.data.key.replace(":", " ").split()[0]) < serial for each in used):
            raise Unsupported(f"`{callee.declaration.name.text}` is recursive, and its types read outer variables")
        heads = ir.Head(builder.serial(), "entry", place), ir.Head(builder.serial(), "exit", place)
        self.routines[serial] = ir.Routine(*heads, _flat(inputs), ports.terms, body)

    def _give_back(self, callee: Procedure, scope: State, returned: Returned, ports: _Ports) -> None:
        builder, variables, declaration = self._builder, self._variables, callee.declaration
        if returned.result and ports.result is None:
            self._plan.results[declaration] = returned.result[0][1].body.shape
            raise PlanChanged
        values, facts = dict.fromkeys(ports.error, ZERO), []

        def fill(slots: Value, options: Options) -> None:
            if [value.body.shape for _, value in options] != [slots.body.shape]:
                raise Unsupported(f"`{declaration.name.text}` is recursive, and gives back values of several bodies")
            values.update({slots.parts[path]: term for path, term in options[0][1].parts.items()})

        if ports.result is not None:
            fill(ports.result, returned.result)
            facts.append(variables.holds(returned.yoke, ports.result))
        names = [each.name for each in declaration.formals if each.by_reference]
        for name, (slots, flag) in zip(names, ports.references, strict=True):
            cell = variables.cell(scope, name)
            fill(slots, variables.contents(cell))
            values[flag] = variables.is_set(cell)
            facts.append(variables.facts(cell, only(slots)))
        builder.assign(values)
        builder.emit(ir.Assume(both(*facts), free=True))  # true anyway, but the best hint at a summary
