import random

import pytest

from lingua_core.checker.intervals.estimates import Overflow
from lingua_core.checker.intervals.facts import exactly, join_all
from lingua_core.checker.intervals.persistent_map import EMPTY
from lingua_core.checker.intervals.views import VIEWS
from lingua_core.semantics.bodies import NUMBER
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.numbers import ONE, TOO_LARGE
from lingua_core.semantics.operations import OPERATIONS
from support.agreement import covers


def test_each_operation_has_a_view_whose_condition_covers_its_errors():
    assert VIEWS.keys() == OPERATIONS.keys()
    tested = {kind: {view.requirement.code} if view.requirement else set() for kind, view in VIEWS.items()}
    assert tested == {kind: set(operation.value_errors) - {"overflow"} for kind, operation in OPERATIONS.items()}


NUMBERS = [0, 1, ONE // 2, ONE - 1, ONE, 2 * ONE, 7 * ONE, 10_000 * ONE, TOO_LARGE - ONE, TOO_LARGE - 1]
NUMBERS += [-number for number in NUMBERS]
UNARY = "abs floor whole small-number text"
BINARY = "+ - * / div mod < <= > >= = <>"


@pytest.mark.parametrize("kind", [*UNARY.split(), *BINARY.split()])
def test_a_view_covers_what_its_operation_does_to_numbers(kind):
    chooser = random.Random(kind)
    operation = OPERATIONS[kind]
    view = VIEWS[kind]
    for _ in range(600):
        samples = [chooser.sample(NUMBERS, chooser.randint(1, 3)) for _ in range(2 if kind in BINARY.split() else 1)]
        values = [each[0] for each in samples]
        facts = [join_all([*map(exactly, each)]) for each in samples]
        body = operation.rule(*[NUMBER] * len(values))
        try:
            result = operation.compute(body, *values)
        except AbstractError as error:
            if error.code == "overflow":
                assert isinstance(view.estimate(body, *facts), Overflow)
            else:
                assert error.code in view.requirement.decide([facts]).errors
            continue
        estimate = view.estimate(body, *facts)
        assert covers(estimate.rest if isinstance(estimate, Overflow) else estimate, result)
        left = view.implies(exactly(result), *facts) if view.implies else ()
        assert all(fact is not None and covers(fact, value) for fact, value in zip(left, values, strict=False))


@pytest.mark.parametrize("names", [5, 40, 200])
def test_tables_behave_like_copied_dictionaries(names):
    chooser = random.Random(names)
    versions = [(EMPTY, {})]
    for _ in range(600):
        table, model = chooser.choice(versions[-3:])
        name = f"n{chooser.randrange(names)}"
        value = chooser.choice([None, *range(1, 9)])
        model = {key: each for key, each in (model | {name: value}).items() if each is not None}
        versions.append((table.with_entry(name, value), model))
    for (table, model), (other, its_model) in zip(versions, chooser.sample(versions, len(versions)), strict=True):
        assert dict(table) == model and len(table) == len(model) and (table == other) == (model == its_model)
        assert sorted(table.differing(other)) == sorted({name for name, _ in model.items() ^ its_model.items()})
