"""Passing parameters in: tested at a call, and assumed at the entry of a subject or a routine."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from lingua_core.prover.logic.formulas import implies
from lingua_core.prover.logic.values import Options, well_formed
from lingua_core.prover.translation.builder import BoundYoke
from lingua_core.prover.translation.expressions import Environment, enforce, evaluate, with_body
from lingua_core.prover.translation.variables import Argument, Variables
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.state import CALLEE, Procedure, State, demand_free
from lingua_core.semantics.types import term_in
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import ValueTerm
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.items import Formal
from lingua_core.syntax.tree.terms import yokes_in

# Takes a formal's position. It reads the actual at once, and its result then takes the body of the formal's type.
Fetch = Callable[[int], Callable[[Body], Argument]]
Impose = Callable[[Argument, Callable[[], Options]], object]  # does something with the test of an argument's yoke


class Passed(NamedTuple):
    """A formal with its type, and the argument that it has been given."""

    formal: Formal
    body: Body
    yoke: BoundYoke | None
    argument: Argument

    @property
    def name(self) -> str:
        return self.formal.name.text


def passed(
    variables: Variables, scope: State, environment: Environment, callee: Procedure, actuals: Sequence[ValueTerm]
) -> list[Passed]:
    """The arguments of a call, each tested against its formal."""
    builder = variables.builder

    def fetch(position: int) -> Callable[[Body], Argument]:
        actual = actuals[position]
        if not callee.declaration.formals[position].by_reference:
            options = evaluate(builder, actual, environment)
            return lambda body: Argument(with_body(builder, options, body, "body-mismatch", actual))
        storage = variables.storage(scope, actual)
        contents = variables.contents(storage)
        return lambda body: Argument(
            with_body(builder, contents, body, "body-mismatch", actual), variables.is_set(storage)
        )

    return _entered(variables, callee, fetch, actuals, lambda _, test: test())


def assumed(variables: Variables, callee: Procedure, argument_for: Callable[[int, Body], Argument]) -> list[Passed]:
    """Arguments that are taken to satisfy the formals' yokes. `argument_for` takes a position and a body."""
    builder = variables.builder

    def assume(argument: Argument, test: Callable[[], Options]) -> None:
        builder.assume(implies(argument.is_set, well_formed(argument.value)), free=True)
        builder.assume(builder.describe(test).passed)

    places = [formal.name for formal in callee.declaration.formals]
    return _entered(variables, callee, lambda position: partial(argument_for, position), places, assume)


def _entered(
    variables: Variables, callee: Procedure, fetch: Fetch, places: Sequence[Node], impose: Impose
) -> list[Passed]:
    """The steps of a call in their order. The yokes that name formals come last."""
    builder = variables.builder
    formals = callee.declaration.formals
    names = {formal.name.text for formal in formals}
    header: State = {CALLEE: callee}
    inner: State = {CALLEE: callee}
    parameters: list[Passed] = []
    late = []

    def is_late(yoke: ValueTerm) -> bool:
        return any(name.text in names for name in free_names(yoke))

    def early_yoke(yoke: ValueTerm) -> BoundYoke | None:
        return None if is_late(yoke) else variables.reading(header, yoke)

    def test(position: int) -> None:
        _, _, yoke, argument = parameters[position]
        enforcing = partial(enforce, builder, yoke, argument.value, places[position])
        impose(argument, lambda: builder.branch(argument.is_set, enforcing))

    for position, formal in enumerate(formals):
        argument_for = fetch(position)
        term = term_in(header, formal.type)
        body, yoke = variables.type_of(header, term, early_yoke)
        with builder.rules_at(formal.name):
            demand_free(inner, formal.name)
        argument = argument_for(body)
        parameters.append(Passed(formal, body, yoke, argument))
        if any(is_late(each) for each in yokes_in(term)):
            late.append((position, term))
        else:
            test(position)
        variables.declare(inner, formal.name.text, body, None, argument, fixed=True)
    for position, term in late:
        _, yoke = variables.type_of(inner, term, partial(variables.reading, inner))
        parameters[position] = parameters[position]._replace(yoke=yoke)
        test(position)
    return [_narrowed(variables, each) for each in parameters]


def _narrowed(variables: Variables, parameter: Passed) -> Passed:
    value = variables.narrowed(parameter.argument.value, parameter.yoke)
    return parameter._replace(argument=Argument(value, parameter.argument.is_set))
