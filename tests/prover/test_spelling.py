"""A condition that is translated and spelt again is Lingua, and means the same."""

import pytest

from lingua_core.prover.ir.statements import Check
from lingua_core.prover.logic.definedness import well_defined
from lingua_core.prover.logic.evaluation import Evaluator
from lingua_core.prover.logic.formulas import both
from lingua_core.prover.logic.names import Names
from lingua_core.prover.logic.spelling import spell
from lingua_core.prover.trials.data import inputs_of
from lingua_core.semantics.numbers import ONE
from prover.cases import excerpt_of
from prover.soundness import Examined

PROGRAM = """begin-program
fun size (ns as list-of number ee) let rest be list-of number ee tel; rest := ns; if length(ns) > 0 then rest := pop(ns)
  else skip fi return if length(ns) = 0 then 0 else 1 + size(rest) fi as integer end fun;
proc f (val i, k as integer, x as number, xs as array-of number ee, ys as list-of number ee, w as word,
    table as array-of record-of marks as list-of number ee ee ee)
  assert {}
end proc end-program"""


def translated(condition):
    subject = Examined(excerpt_of(PROGRAM.format(condition), "f"))
    ir = subject.translation.ir
    checks = [each for each in ir.body if isinstance(each, Check) and each.demand.code == "assertion-failed"]
    return subject, both(*[each.condition for each in checks])


@pytest.mark.parametrize(
    "condition",
    [
        "for-all j from 1 to i - 1 with xs.[j] <= x ee",
        "exists j from i to length(ys) with element(ys, j) = x ee",
        "for-all j from 1 to i with for-all m from j to i with xs.[j] <= xs.[m] ee ee",
        "i = count j from 1 to k with letter(w, j) <> 'a' ee",
        "x = sum j from 1 to i with xs.[j] ee",
        "x = sum(xs)",
        "x = max(xs)",
        "x = top(ys)",
        "i = size(ys)",
        "i = 0 implies x > 0",
        "permutation(xs, table.[i].(marks))",
        "permutation(change-arr xs at i by x ee, ys)",
        "x = element(table.[i].(marks), k)",
        "k = div(i, 2)",
        "x = i / 3",
        "k = abs(i)",
    ],
)
def test_a_condition_comes_back_as_it_was_written(condition):
    subject, term = translated(condition)
    assert spell(term, subject.translation.ir.names) == condition


def test_what_the_names_cannot_say_is_not_spelt():
    subject, term = translated("length(xs) > i")
    names = subject.translation.ir.names
    without_i = {text: value for text, value in names.values.items() if text != "i"}
    assert spell(term, Names(without_i, names.routines)) is None
    assert spell(term, Names(names.values, {"length": 0})) is None


@pytest.mark.parametrize(
    "condition",
    [
        "i < 1 or element(table.[i].(marks), k) > 2 * (x / 3) * x",
        "for-all j from i to k with xs.[j] <> element(ys, j + 1) ee",
        "permutation(change-arr xs at i by x ee, xs)",
        "mod(k, i) = 0 or letter(w, k) = 'a' or max(ys) > 0",
    ],
)
def test_a_text_gives_the_terms_value_wherever_the_term_is_well_defined(condition):
    subject, term = translated(condition)
    names = subject.translation.ir.names
    respelt, _ = translated(spell(term, names))
    meaning = Evaluator().meaning
    outcomes = set()
    for arguments, run, call in respelt.runs(rounds=30):
        inputs = inputs_of(subject.translation.arguments, arguments)
        if run.ending != "overflow" and abs(arguments[0] - arguments[1]) < 100 * ONE:
            is_defined = meaning(well_defined(term, names))(inputs)
            outcomes.add(is_defined)
            if is_defined:
                assert (run.halt.code if run.halt else None) == (
                    None if meaning(term)(inputs) else "assertion-failed"
                ), call
    assert outcomes == {True, False}
