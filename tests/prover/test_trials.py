import tracemalloc

import pytest

from lingua_core.prover import Options, prove
from lingua_core.prover.budget import Budget
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.prover.trials.fitting import Fitter
from lingua_core.prover.trials.search import Search
from prover.cases import excerpt_of
from prover.soundness import Examined

NUMBERS = "array-of integer ee"


def excerpt(declaration):
    return excerpt_of(f"begin-program {declaration} end-program", "f")


@pytest.mark.parametrize(
    ("formals", "pre"),
    [
        (f"xs as {NUMBERS} with length(value) = 3000", "true"),
        (f"n as integer, xs, ys as {NUMBERS}", "n > 20 and length(xs) = n and length(ys) = 2 * n + 1"),
        (f"xs as {NUMBERS}", "length(xs) > 15 and for-all k from 2 to length(xs) with xs.[k - 1] < xs.[k] ee"),
        ("xs as list-of number ee", "length(xs) > 9 and increasing(xs)"),
        (f"xs as {NUMBERS}, x as integer", "x > 500 and exists k from 1 to length(xs) with xs.[k] = x ee"),
        (f"xs as {NUMBERS}, ys as list-of integer ee", "length(xs) > 6 and permutation(ys, xs)"),
        (
            f"m as array-of {NUMBERS} ee",
            "length(m) > 4 and for-all k from 1 to length(m) with length(m.[k]) = length(m) ee",
        ),
        ("v, w as word", "length(v) = 30 and length(w) = length(v) and letter(w, 3) = 'z'"),
        (f"xs as {NUMBERS}, n as integer", "sum(xs) = 1000 and mod(n, 97) = 13"),
    ],
)
def test_drawn_arguments_meet_what_chance_would_not(formals, pre):
    subject = Examined(excerpt(f"proc f (val {formals}) pre {pre}; skip end proc"))
    budget = Budget()
    drawing = Drawing((), ())
    fitter = Fitter(subject.translation.arguments, subject.translation.precondition, drawing, budget)
    search = Search(subject.runner, drawing, budget, fitter)
    search.draw(12, "small", 5_000)
    assert len(search.accepted) >= 8


def test_a_fault_is_found_in_an_array_of_a_hundred_thousand():
    formal = f"xs as {NUMBERS} with length(value) = 100000"
    proof = prove(excerpt(f"proc f (val {formal}) assert xs.[99999] = xs.[100000] end proc"), Options(overflow=False))
    assert proof.failure.code == "assertion-failed"


def test_arguments_that_a_yoke_ties_are_made_shorter_together():
    formals = f"n as integer with value > 1, xs, ys as {NUMBERS} with length(value) = n"
    assert prove(excerpt(f"proc f (val {formals}) assert false end proc")).failure.call == (
        "f(val 2, array [0, 0], array [0, 0])"
    )


def test_arguments_on_which_pre_never_ends_are_not_allowed():
    stuck = "fun stuck (n as number) while n > 0 do skip od return true as boolean end fun"
    assert prove(excerpt(f"{stuck}; proc f (val n as number) pre stuck(n); skip end proc")).ends == "proved"


def test_a_broken_precondition_is_placed_at_the_call():
    subject = excerpt("fun g (n as number) pre n > 0; n endfun; fun f (n as number) g(n) endfun")
    assert subject.text[slice(*prove(subject).failure.place)] == "g(n)"


def test_a_broken_yoke_is_marked_at_its_false_part():
    subject = excerpt(
        "proc f (ref r as record-of p as number with value > 0, q as number with value < 9 ee) r.(q) := 10 end proc"
    )
    assert subject.text[slice(*prove(subject).failure.yoke)] == "value < 9"


@pytest.mark.parametrize(
    "body",
    [
        "w := 'ab'; while true do w := w glue w od",
        "while true do n := n * n + 2 od",
        "w := 'ab'; while length(w) < 400000 do w := w glue w od; n := n + 1; call f (val n ref w)",
    ],
)
def test_a_hungry_procedure_takes_little_memory(body):
    subject = excerpt(f"proc f (val n as integer ref w as word) {body} end proc")
    tracemalloc.start()
    try:
        prove(subject, Options(effort=0.05))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 150_000_000
