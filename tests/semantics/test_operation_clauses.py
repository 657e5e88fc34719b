"""The guards of the operations' clauses are read here, independently, and held against derivations."""

import re
from fractions import Fraction
from itertools import product
from math import floor

import pytest

from lingua_core.semantics.bodies import NUMBER, sequence_body
from lingua_core.semantics.clauses.table import all_clauses
from lingua_core.semantics.composites import MAX_LENGTH, body_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.semantics.sequences import Sequence
from lingua_core.semantics.standalone import Snippet
from lingua_core.semantics.state import new_variable
from support.deriving import derive_in

HUGE = "9" * 40
SOME_ERROR = AbstractError("overflow", "")
ERROR = None  # as an operand
TEXTS = [
    *["0", "1", "0.5", HUGE, f"-{HUGE}", f"-{HUGE}.5", "true", "'ab'", "list [1]", "pop(list [1])", "pop(list ['a'])"],
    *["array [1]", f"array [{HUGE}, {HUGE}]", "record p <= 1 ee", "record q <= 1 ee"],
]
SAMPLES = [ERROR, *[Interpreter().evaluate(Snippet(text, is_call=False).expression) for text in TEXTS]]
LONGEST = {
    "glue": "a" * MAX_LENGTH,
    "push": Sequence(sequence_body("list", NUMBER), [0] * MAX_LENGTH),
    "add-to-arr": Sequence(sequence_body("array", NUMBER), [0] * MAX_LENGTH),
}
INITIALS = {"list": "L", "array": "A", "record": "R", "boolean": "Boolean"}


def sort(composite):
    return INITIALS.get(body_of(composite).kind, body_of(composite).kind)


def length(composite):
    return len(composite) if isinstance(composite, str) else composite.length


def exact(number):
    return Fraction(number, ONE)


def too_large(number):
    return abs(number) >= 10**40


GUARDS = {
    r"is-error.sta|com : Error": lambda *_: False,
    r"true": lambda *_: True,
    r"com-i : Error": lambda _, *operands: any(each is ERROR for each in operands),
    r"bod-i ≠ \('(\w+)'\)": lambda match, *operands: any(sort(each) != match[1] for each in operands),
    r"bod-(\d) ≠ \('(\w+)'\)": lambda match, *operands: sort(operands[int(match[1]) - 1]) != match[2],
    r"sort.com-(\d) ≠ '(\w)'": lambda match, *operands: sort(operands[int(match[1]) - 1]) != match[2],
    r"not sort.com-1 : (.*)": lambda match, first, *_: f"'{sort(first)}'" not in match[1],
    r"not sort.com-i : (.*)": lambda match, *operands: any(f"'{sort(each)}'" not in match[1] for each in operands),
    r"bod-1 ≠ bod-2": lambda _, one, other: body_of(one) is not body_of(other),
    r"bod-(\d) ≠ inner.bod-(\d)": lambda match, *operands: (
        body_of(operands[int(match[1]) - 1]) is not operands[int(match[2]) - 1].body.element
    ),
    r"bod-2 ≠ inner.bod-1.ide": lambda _, record, value: body_of(value) is not record.body.attributes["p"],
    r"inner.bod-1 ≠ inner.bod-2": lambda _, one, other: one.body.element is not other.body.element,
    r"inner.bod-1 ≠ \('number'\)": lambda _, sequence: sequence.body.element is not NUMBER,
    r"dat-2 = 0": lambda _, __, divisor: divisor == 0,
    r"dat-1 = \(\)": lambda _, sequence: sequence.length == 0,
    r"dat-1.ide = \?": lambda _, record, *__: "p" not in record.attributes,
    r"dat-2.ide ≠ \?": lambda _, __, record: "p" in record.attributes,
    r"not dat-2 : \{1,…,length.dat-1\}": lambda _, xs, index, *__: exact(index) not in range(1, length(xs) + 1),
    r"oversized.\(dat-1 \+ dat-2\)": lambda _, a, b: too_large(exact(a) + exact(b)),
    r"oversized.\(dat-1 - dat-2\)": lambda _, a, b: too_large(exact(a) - exact(b)),
    r"oversized.\(round.\(dat-1 × dat-2\)\)": lambda _, a, b: too_large(round(exact(a) * exact(b), 20)),
    r"oversized.\(round.\(dat-1 / dat-2\)\)": lambda _, a, b: too_large(round(Fraction(a, b), 20)),
    r"oversized.\(floor.\(dat-1 / dat-2\)\)": lambda _, a, b: too_large(floor(Fraction(a, b))),
    r"oversized.\(floor.dat-1\)": lambda _, a: too_large(floor(exact(a))),
    r"oversized.\(total.dat-1\)": lambda _, xs: too_large(exact(sum(xs.elements()))),
    r"oversized.\(dat-1 © dat-2\)": lambda _, a, b: len(a) + len(b) > MAX_LENGTH,
    r"oversized.\(\(dat-1\) © dat-2\)": lambda _, __, xs: xs.length + 1 > MAX_LENGTH,
    r"oversized.\(dat-1 © \(dat-2\)\)": lambda _, xs, __: xs.length + 1 > MAX_LENGTH,
}


def holds(guard, operands):
    (truth,) = [test(match, *operands) for pattern, test in GUARDS.items() if (match := re.fullmatch(pattern, guard))]
    return truth


OPERATION_CLAUSES = [
    clause for clause in all_clauses() if any("(dat-i, bod-i)" in line.result for line in clause.lines)
]


def test_every_operation_has_a_clause():
    assert {clause.name for clause in OPERATION_CLAUSES} == {kind.removeprefix("is-") for kind in OPERATIONS}


@pytest.mark.parametrize("clause", OPERATION_CLAUSES, ids=lambda clause: clause.head)
def test_the_first_guard_that_holds_decides_and_each_does_somewhere(clause):
    scheme = clause.head.partition("[")[2].rpartition("]")[0].replace("ide", "p")
    its_sort = "data" if clause.function == "Sde" else "transfer"
    count = len(re.findall(r"(?:dae|tre)-\d", scheme))
    samples = SAMPLES + ([LONGEST[clause.name]] if clause.name in LONGEST else [])
    if count == 3:
        samples = [samples[place] for place in (0, 1, 2, 8, 9, 12)]
    guarded = [line for line in clause.lines if line.guard]
    decided = set()
    for operands in product(samples, repeat=count):
        state = {f"x{i}": new_variable(x, body_of(x), None) for i, x in enumerate(operands, 1) if x is not ERROR}
        text = re.sub(
            r"(?:dae|tre)-(\d)", lambda m, state=state: f"x{m[1]}" if f"x{m[1]}" in state else "(1/0)", scheme
        )
        line = next(line for line in guarded if holds(line.guard, operands))
        tree = derive_in(state, text, its_sort, subject=0)
        assert (tree.reason, tree.error) == (
            line.text,
            "division-by-zero" if line.kind == "passes" else line.code or None,
        )
        decided.add(tree.reason)
    if its_sort == "data":
        decided.add(derive_in(state, text, its_sort, error=SOME_ERROR).reason)
    else:
        decided.add(derive_in(state, text, its_sort, subject=SOME_ERROR).reason)
    assert decided == {line.text for line in guarded}
