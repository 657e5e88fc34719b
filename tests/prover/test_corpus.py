"""The benchmark runs the whole corpus. Here is what is quick, with one case for each technique."""

import pytest

from lingua_core.prover.budget import Budget
from lingua_core.prover.logic.arithmetic import at_most
from lingua_core.prover.logic.terms import number
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.invariants import rechecked
from lingua_core.prover.solving.reasoner import Reasoner
from lingua_core.prover.solving.z3_backend import Z3Backend
from lingua_core.prover.translation.entry import translate
from lingua_core.syntax.document import parse
from prover.cases import CORPUS, all_cases, proof_of, read_cases, without_annotations
from support import program

TECHNIQUES = """
    linear-search/find largest-bounds-all/exactly quicksort/quick merge/merge binary-searches/stuck gcds/by-subtraction
    arithmetic/root-by-odds arithmetic/divide recursion/ackermann recursion/added recursion/inverse multiprocs/term
    stacks-and-queues/reversed stacks-and-queues/drained money/discounted money/move words/in-base words/password
    tables/trace tables/histogram tables/running-totals rare-failures/needle rare-failures/late rare-failures/pattern
    two-phases/p crossing/p stays-even/p fails-late/p
""".split()
SPECIFIED = """
    contains/contains lower-bound/lower-bound mirror/mirror selection-sort/selection-sort sort-with-helpers/sort
    dot/dot factorials/down list-largest/list-largest backwards/backwards largest-cell/largest-cell squares/squares
    lemma/grows copy-of-fixed-size/copy-of-fixed-size
""".split()
HUGE = "set t0 as number tes;" + "".join(f"set t{n + 1} as record-type a as t{n} b as t{n} ee tes;" for n in range(30))
CASES = {case.title: case for case in all_cases()}


@pytest.mark.parametrize("title", [case.title for case in read_cases(CORPUS / "language.cases")] + TECHNIQUES)
def test_a_case_is_settled(title):
    case = CASES[title]
    assert case.missed(proof_of(case.text, case.name, explain=False)) == []


@pytest.mark.parametrize("title", SPECIFIED)
def test_a_specification_is_proved_as_written_and_without_its_invariants(title):
    case = CASES[title]
    assert proof_of(case.text, case.name, explain=False, as_written=True).answer == "proved"
    assert proof_of(without_annotations(case.text), case.name, explain=False).answer == "proved"


def test_a_power_of_three_can_be_divided_down_to_one():
    text = """proc p (val n as integer) let x be integer tel; x := 1; while x < n do x := 3 * x od;
        while x <> 1 do assert mod(x, {}) = 0; x := div(x, 3) od end proc"""
    assert proof_of(program(text.format(3)), "p").answer == "proved"
    assert proof_of(program(text.format(9)), "p").verdict == "fails"


def test_the_invariants_and_the_measure_are_those_that_the_proof_needs():
    case = CASES["gcds/by-subtraction"]
    (loop,) = proof_of(case.text, case.name).repetitions
    assert (loop.ends, loop.invariants) == ("proved", ())
    assert loop.measure in ("a + b", "b + a")
    case = CASES["down-from-n/p"]
    (loop,) = proof_of(case.text, case.name).repetitions
    assert (loop.invariants, loop.measure) == (("x >= 0", "n = x + y"), "x")


def test_the_recheck_believes_only_what_is_inductive():
    root = parse(program("let i be number tel; i := 0; while i < 9 do i := i + 1 od; assert i = 9")).root
    reasoner = Reasoner(translate(root, []).ir, Engine(Budget(), Z3Backend))
    ((head, scope),) = reasoner.scopes.items()
    (counter,) = scope.changing
    claims = [at_most(counter, number(bound)) for bound in (-1, 8, 9)]
    assert rechecked(reasoner.graph, reasoner.solvers.solver().refutes, {}, {head: claims}) == {head: claims[2:]}


def test_a_main_program_is_settled_by_its_run_or_else_by_a_proof():
    failing = proof_of(program("let x be number tel; x := 0; x := 1 / x"), None)
    assert failing[:3] == ("fails", "proved", "proved")
    assert (failing.failure.code, failing.failure.call) == ("division-by-zero", "")
    long = "let x be number tel; x := 0; while x < 1000000000000 do x := x + 1 od; assert x = 1000000000000"
    assert proof_of(program(long), None)[:3] == ("proved", "proved", "proved")


def test_overflow_has_its_own_answer():
    proof = proof_of(program("fun twice (x as number) 2 * x endfun"), "twice")
    assert (proof[:3], proof.overflowing.code) == (("proved", "proved", "fails"), "overflow")
    assert proof_of(program("fun twice (x as number with small-number) 2 * x endfun"), "twice").overflow == "proved"


def test_a_loop_that_a_broken_yoke_stops_has_ended():
    text = program("proc p (val n as integer with value >= 0) while n <> 0 do n := n - 2 od end proc")
    assert proof_of(text, "p")[:2] == ("fails", "proved")


@pytest.mark.parametrize(
    ("items", "answer", "note"),
    [
        ("fun f (x as number with value > 1 and value < 0) 1 / 0 endfun", "proved", "no arguments satisfy"),
        (HUGE + "fun f (x as t30) 1 endfun", "unknown", "more than 2,000 parts"),
        ("set t as colour tes; fun f (x as number) x endfun", "unknown", "`colour` is not declared"),
        ("proc p () fun f (x as number) 1 / x endfun; skip end proc", "unknown", "declared inside another"),
        ("proc f () let x be colour tel; if-error 'identifier-not-declared' then skip fi end proc", "proved", None),
        (
            "proc f (val n as number) let x be t tel; if-error 'identifier-not-declared' then skip fi end proc",
            "unknown",
            "only tried out",
        ),
    ],
)
def test_the_prover_says_what_it_did_not_do(items, answer, note):
    proof = proof_of(program(items), "f")
    assert proof.verdict == answer
    assert note in proof.notes[0] if note else not proof.notes
