"""The prover's view of each operation agrees with the interpreter: as terms, as lemmas, and as Z3 reads them."""

from fractions import Fraction
from itertools import count, product
from random import Random

import pytest

from lingua_core.prover.budget import Budget
from lingua_core.prover.logic.evaluation import Evaluator
from lingua_core.prover.logic.formulas import both, element, same, substitution
from lingua_core.prover.logic.instantiation import Lemmas
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import Sort, make, number, subterms, truth, word
from lingua_core.prover.logic.values import variables_for
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.solver import Solver
from lingua_core.prover.solving.z3_backend import Z3Backend
from lingua_core.prover.translation.operations import MODELS, Occurrence
from lingua_core.prover.trials.data import composite, parts
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, record_body, sequence_body
from lingua_core.semantics.composites import Record
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.semantics.sequences import Sequence

POINT = record_body({"p": NUMBER, "q": sequence_body("list", WORD)})
BODIES = [NUMBER, WORD, BOOLEAN, POINT, record_body({"q": NUMBER})]
BODIES += [sequence_body(kind, each) for kind in ("list", "array") for each in (NUMBER, POINT)]
CONSTANTS = (2, 3, -3, Fraction(1, 2), Fraction(3, 10**20), 100)
ROUNDS = 60


def test_every_operation_has_a_model():
    assert MODELS.keys() == OPERATIONS.keys()


def signatures(name):
    attribute = ["p"] if name in ("record", "rec", "add-atr", "remove-atr", "change-rec") else []
    arity = OPERATIONS[name].compute.__code__.co_argcount - 1 - len(attribute)
    found = []
    for bodies in product(BODIES, repeat=arity):
        try:
            found.append((bodies, attribute, OPERATIONS[name].rule(*bodies, *attribute)))
        except AbstractError:
            continue
    return found


def plain(value):
    if isinstance(value, Sequence):
        return [plain(each) for each in value.in_order()]
    return {name: plain(each) for name, each in value.attributes.items()} if isinstance(value, Record) else value


def constant(value):
    return truth(value) if isinstance(value, bool) else word(value) if isinstance(value, str) else number(value)


def equations(term, value):
    if isinstance(value, dict):
        return [each for index, inner in value.items() for each in equations(element(term, number(index)), inner)]
    return [same(term, constant(value))]


def is_open_ended(lemma):
    return any(part.op == "everywhere" for part in subterms([lemma]))


def disguise(values, random):
    """Each number stands as a constant, a whole variable or any variable, since each takes its own way."""
    forms = {}
    for term, value in values.items():
        if term.sort == ("number", 0) and (luck := random.randrange(3)):
            whole = make("variable", (), Sort("whole"), term.data) if isinstance(value, int) else term
            forms[term] = number(value) if luck == 1 else whole
    return substitution(forms)


@pytest.mark.parametrize("name", OPERATIONS)
def test_an_operation_agrees_with_the_interpreter(name):
    random = Random(name)
    drawing = Drawing(CONSTANTS, ["ab", "é"])
    keys = count()
    meaning = Evaluator().meaning
    theories = [Theory(CONSTANTS, bounded=True), Theory(CONSTANTS, nonlinear=True, exact=True)]
    solvers = [Solver(Engine(Budget(), Z3Backend), theory) for theory in theories]
    options = signatures(name)
    for turn in range(ROUNDS):
        bodies, attribute, body = random.choice(options)
        data = [drawing.fresh(each, random.choice(["small", "edges", "edges", "huge"]), depth=1) for each in bodies]
        operands = [variables_for(each, str(next(keys)), "x") for each in bodies]
        pairs = zip(operands, data, strict=True)
        values = {each.parts[path]: part for each, datum in pairs for path, part in parts(each.body, datum).items()}
        change = disguise(values, random)
        demands = []
        values = {change(term): value for term, value in values.items()}
        use = Occurrence(body, "".join(attribute), lambda *demand: demands.append(demand), lambda: str(next(keys)))  # noqa: B023
        result = MODELS[name](use, *[each.mapped(change) for each in operands])
        broken = [code for condition, code, _ in demands if not meaning(condition)(values)]
        try:
            expected = OPERATIONS[name].compute(body, *map(composite, bodies, data), *attribute)
        except AbstractError as error:
            assert broken[:1] == [error.code], data
            continue
        assert not broken, data
        claims = [
            each for path, part in parts(body, plain(expected)).items() for each in equations(result.parts[path], part)
        ]
        assert meaning(both(*claims))(values), data
        for lemma in Lemmas(theories[0]._replace(exact=True)).needed_by(claims)[0]:
            assert is_open_ended(lemma) or meaning(lemma)(values), (data, lemma)
        if turn < ROUNDS // 5:
            given = [each for term, value in values.items() for each in equations(term, value)]
            given += [condition for condition, _, _ in demands]
            assert not solvers[turn % 2].check([*given, *claims], steps=40_000).impossible, data
