"""Recursive procedures and functions. Each is translated once, for all the arguments that it accepts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from lingua_core.prover.ir import statements as ir
from lingua_core.prover.logic.formulas import both, negation, same
from lingua_core.prover.logic.names import Names
from lingua_core.prover.logic.terms import FALSE, TRUE, TRUTH, WHOLE, ZERO, LogicTerm, number, variable, variables_in
from lingua_core.prover.logic.values import Options, Unsupported, Value, only, variables_for
from lingua_core.prover.translation.activations import RESULT, Activation, Context, Ending, changed_by
from lingua_core.prover.translation.builder import Catcher, Dead, place_of
from lingua_core.prover.translation.parameters import Passed, assumed
from lingua_core.prover.translation.plan import Plan, PlanChanged, revise
from lingua_core.prover.translation.variables import Argument
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.semantics.state import Procedure
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import Routine


class _Ports(NamedTuple):
    """Variables for what a routine gives back."""

    result: Value | None
    references: list[Argument]
    error: LogicTerm | None  # 0, or which of the errors that a caller may catch, from 1; None if no caller catches any

    @property
    def terms(self) -> list[LogicTerm]:
        result = self.result.flat if self.result else []
        error = [self.error] if self.error else []
        return [*result, *_flat(self.references), *error]


def _flat(arguments: Sequence[Argument]) -> list[LogicTerm]:
    return [term for each in arguments for term in (*each.value.flat, each.is_set) if term is not TRUE]


class Routines:
    """Writes the routines, and the calls of them. A routine has a version for each set of errors that are caught."""

    def __init__(self, context: Context, plan: Plan, subject: Routine | None) -> None:
        self.written: dict[int, ir.Routine] = {}
        self._context = context
        self._variables = context.variables
        self._builder = context.variables.builder
        self._plan = plan
        self._subject = subject
        self._serials: dict[tuple[Procedure, tuple[str, ...]], int] = {}

    def call(self, activation: Activation, place: Node, at_call: ir.Origin) -> Ending:
        builder = self._builder
        callee = activation.callee
        if any(each.argument.is_set is not TRUE for each in activation.references):
            revise(self._plan.given_no_value, activation.declaration)
        codes = tuple([code for code in ABSTRACT_ERRORS if builder.catcher_of(code)])
        if (callee, codes) not in self._serials:
            self._serials[callee, codes] = builder.serial()
            builder.aside(lambda: self._write(self._serials[callee, codes], activation, codes))
        ports = self._ports(activation, codes)
        builder.emit(ir.Invoke(self._serials[callee, codes], self._arguments(activation), ports.terms, builder.origin))
        for index, code in enumerate(codes, 1):
            assert ports.error is not None
            relayed = replace(builder.demand_at(code, place), origin=at_call, is_relayed=True)
            builder.check(negation(same(ports.error, number(index))), relayed)
        if callee.kind == "function" and ports.result is None:
            builder.emit(ir.Assume(FALSE))  # no way through its body gives a result
            raise Dead
        references = [
            Argument(port.value) if given.argument.is_set is TRUE else port
            for port, given in zip(ports.references, activation.references, strict=True)
        ]
        typed, posted = activation.promise(references, ports.result)
        builder.assume(typed, free=True)
        builder.assume(posted)
        result = only(ports.result) if ports.result else []
        return Ending(result, [(only(value), is_set) for value, is_set in references])

    def _arguments(self, activation: Activation) -> list[LogicTerm]:
        found = []
        for each in activation.parameters:
            found += each.argument.value.flat
            if self._may_lack_value(activation, each):
                found.append(each.argument.is_set)
        return found

    def _may_lack_value(self, activation: Activation, parameter: Passed) -> bool:
        return parameter.formal.by_reference and activation.declaration in self._plan.given_no_value

    def _slots(self, activation: Activation, parameter: Passed, label: str) -> Argument:
        key = str(self._builder.serial())
        slots = self._variables.noting_lengths(variables_for(parameter.body.shape, key, label))
        if self._may_lack_value(activation, parameter):
            return Argument(slots, variable(f"{key}:set", f"has-value({label})", TRUTH))
        return Argument(slots)

    def _ports(self, activation: Activation, codes: tuple[str, ...]) -> _Ports:
        builder = self._builder
        result = None
        if (body := self._plan.results.get(activation.declaration)) is not None:
            result = self._variables.noting_lengths(variables_for(body, str(builder.serial()), RESULT))
        references = [self._slots(activation, each, each.name) for each in activation.references]
        error = builder.temporary(WHOLE, f"error({activation.declaration.name.text})") if codes else None
        return _Ports(result, references, error)

    def _write(self, serial: int, like: Activation, codes: tuple[str, ...]) -> None:
        builder = self._builder
        declaration = like.declaration
        changed = changed_by(declaration)
        inputs = [
            self._slots(like, each, f"old({each.name})" if each.name in changed else each.name)
            for each in like.parameters
        ]
        ports = self._ports(like, codes)
        done = builder.serial()
        catcher = Catcher(builder.serial(), codes, builder.temporary(WHOLE))
        is_subject = declaration is self._subject
        has_own_proof = not is_subject and declaration not in self._plan.given_no_value
        inside = (place_of(declaration.name),) if has_own_proof else ()
        at_entry = Names({}, {})
        at_exit = Names({}, {})

        def attempt() -> None:
            nonlocal at_entry, at_exit
            builder.catchers = [catcher]
            builder.origin = ir.Origin(is_own=is_subject, inside=inside)
            builder.kind = ""
            builder.copying = ()
            parameters = assumed(self._variables, like.callee, lambda position, _: inputs[position])
            activation = Activation(self._context, like.callee, parameters)
            at_entry = activation.names()
            if ports.error is None:  # or else the exit is passed by runs that give nothing back
                at_exit = activation.names(ports.references, ports.result)
            builder.assume(activation.precondition())
            self._give_back(activation, activation.run(), ports)
            builder.emit(ir.Leave(done))

        jumps = builder.jumps_written
        attempted, _ = builder.aside(attempt)
        builder.jumps_written = jumps
        failed: list[ir.Statement] = []
        for index, demand in enumerate(catcher.caught):
            assert ports.error is not None
            code = ir.Assign({ports.error: number(codes.index(demand.code) + 1)})
            failed.append(ir.Branch(same(catcher.origin, number(index)), [code, ir.Leave(done)], []))
        body: list[ir.Statement] = [
            ir.Labelled(done, [ir.Labelled(catcher.label, attempted), *failed, ir.Assume(FALSE)])
        ]
        if _reads_older_variables(body, serial):
            raise Unsupported(f"`{declaration.name.text}` is recursive, and its types read outer variables")
        places = place_of(declaration.name), place_of(declaration)
        entry = ir.Head(builder.serial(), "entry", *places, at_entry, inside)
        leaving = ir.Head(builder.serial(), "exit", *places, at_exit, inside)
        self.written[serial] = ir.Routine(entry, leaving, _flat(inputs), ports.terms, body)

    def _give_back(self, activation: Activation, ending: Ending, ports: _Ports) -> None:
        variables = self._variables
        declaration = activation.declaration
        if ending.result and ports.result is None:
            self._plan.results[declaration] = ending.result[0][1].body.shape
            raise PlanChanged
        values = {ports.error: ZERO} if ports.error else {}
        facts = []

        def fill(slots: Value, options: Options) -> None:
            if [value.body.shape for _, value in options] != [slots.body.shape]:
                raise Unsupported(f"`{declaration.name.text}` is recursive, and gives back values of several bodies")
            values.update({slots.parts[path]: term for path, term in options[0][1].parts.items()})

        if ports.result is not None:
            fill(ports.result, ending.result)
            facts.append(variables.holds(ending.yoke, ports.result))
        for parameter, (slots, flag) in zip(activation.references, ports.references, strict=True):
            storage = variables.storage(activation.body_reader.scope, parameter.formal.name)
            fill(slots, variables.contents(storage))
            if flag is not TRUE:
                values[flag] = variables.is_set(storage)
            facts.append(variables.facts(storage, only(slots)))
        self._builder.assign(values)
        self._builder.assume(both(*facts), free=True)  # true anyway, but the best hint at a summary


def _reads_older_variables(body: list[ir.Statement], serial: int) -> bool:
    """The key of each variable begins with the serial at which it was made."""
    read = variables_in(*[term for statement in ir.walk(body) for term in ir.terms_of(statement)])
    return any(int(each.data.key.replace(":", " ").split()[0]) < serial for each in read)
