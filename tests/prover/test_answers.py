"""What the prover says must be true: of the whole subject, and of each place in it."""

import pytest

from lingua_core.prover import Options, can_fail, hover_lines, open_conditions, prove, vacuity
from prover.cases import excerpt_of, proof_of
from support import program

NATURAL = "integer with value >= 0"
LARGEST = "9" * 40


def counting(clauses, post="result = 3 * n"):
    return program(f"""fun f (n as {NATURAL}) post {post};
        let i, s be integer tel; i := 0; s := 0;
        while i < n {clauses} do i := i + 1; s := s + 3 od
        return s as integer end fun""")


def open_as_written(text):
    excerpt = excerpt_of(text, "f")
    return open_conditions(excerpt, prove(excerpt, Options(as_written=True)))


def numbers(condition):
    return {name: int(value) for name, value in condition.state}


def test_what_follows_the_loop_is_open_from_a_state_that_meets_the_invariant():
    (condition,) = open_as_written(counting("invariant s = 3 * i decreases n - i"))
    state = numbers(condition)
    assert (condition.kind, condition.false_part) == ("after-loop", "result = 3 * n")
    assert state["s"] == 3 * state["i"] and state["i"] > state["n"]
    assert "no run reaches" in condition.notes[0]


def test_an_invariant_that_a_round_may_not_keep_names_its_false_part():
    (condition,) = open_as_written(counting("invariant i <= n and s <> 4 decreases n - i", post="true"))
    assert (condition.kind, condition.false_part, numbers(condition)["s"]) == ("invariant-kept", "s <> 4", 1)


def test_an_invariant_that_may_not_hold_on_entry():
    loops = "while i < n decreases n - i do i := i + 1 od; while false invariant i >= 0 decreases 0 do skip od"
    (condition,) = open_as_written(program(f"proc f (val n as integer) let i be integer tel; i := 0; {loops} end proc"))
    assert condition.kind == "invariant-entry" and numbers(condition)["i"] < 0


@pytest.mark.parametrize(("clauses", "words"), [("decreases 3 * n - s", "may not fall"), ("", "no `decreases`")])
def test_a_measure_is_open(clauses, words):
    (condition,) = open_as_written(counting(clauses, post="true"))
    assert condition.kind == "measure" and words in condition.message


def test_as_written_neither_unrolls_nor_runs_but_spares_the_exempt():
    loop = "let i be integer tel; i := 0; while i < 2 decreases 2 - i do i := i + 1 od; assert i = 2"
    for text, name in ((program(loop), None), (program(f"proc f (val b as boolean) {loop} end proc"), "f")):
        assert proof_of(text, name, as_written=True).verdict == "unknown"
    assert proof_of(text, "f", as_written=True, exempt=("f",)).answer == "proved"


@pytest.mark.parametrize(
    "pre",
    [
        "n > 0 and n < 1",
        "n * n = -4",
        "for-all k from 1 to length(xs) with xs.[k] > n ee and for-all k from 1 to length(xs) with xs.[k] < n ee",
    ],
)
def test_a_proof_without_allowed_arguments_is_vacuous(pre):
    excerpt = excerpt_of(program(f"fun f (n as integer, xs as array-of integer ee) pre {pre}; 1 / 0 endfun"), "f")
    proof = prove(excerpt)
    assert [each.code for each in vacuity(excerpt, proof)] == ["proof-vacuous"]


def test_a_yoke_that_was_meant_as_a_precondition_gets_advice():
    excerpt = excerpt_of(program("proc f (ref n as integer with value > 0) n := n - 1 end proc"), "f")
    (warning,) = can_fail(excerpt, prove(excerpt))
    assert "`pre" in warning.notes[0]


def test_overflow_does_not_believe_the_invariants_of_the_verdict():
    text = program(f"""fun f (n as integer with 7000 < value and value < 9000, go as boolean)
        let i, seen be number tel; seen := 1; i := 0;
        if go then while i < n do i := i + 1; seen := i od; i := {LARGEST} + 5 else skip fi
        return 2 / seen as number end fun""")
    proof = proof_of(text, "f")
    assert proof.verdict == "proved" and proof.overflow != "proved"


@pytest.mark.parametrize(
    "body",
    [
        "n := n * n; if-error 'overflow' then n := 1 fi; while n > 0 do n := n + 1 od",
        "while n > 0 do n := n + 1; if-error 'overflow' then n := 0 fi od",
        "while length(xs) > 0 do xs := push 3000000 on xs ee od",
    ],
)
def test_no_proof_of_ending_rests_on_overflow(body):
    text = program(f"proc f (ref n as integer, xs as list-of number ee) {body} end proc")
    assert proof_of(text, "f").ends == "unknown"


def test_a_run_that_overflows_shows_no_ending():
    doubling = "let x be number tel; x := 1; while {} do x := 2 * x od"
    assert proof_of(program(doubling.format("x > 0")), None)[:3] == ("proved", "unknown", "fails")
    assert proof_of(program(doubling.format(f"x < {LARGEST}")), None)[:3] == ("proved", "proved", "fails")


@pytest.mark.parametrize("inner", ["while n = 12345 do n := n + 0 od", "call spin (val n)"])
def test_a_loop_is_said_to_end_only_if_all_in_it_does(inner):
    text = program(f"""proc spin (val m as integer) if m * 7 = 86415 then call spin (val m) else skip fi end proc;
        proc f (val n as integer) let i be integer tel; i := 0;
        while i < 2 do i := i + 1 od; while i < 4 do {inner}; i := i + 1 od end proc""")
    own = [each for each in proof_of(text, "f").repetitions if not each.is_in_callee]
    assert own[0].ends == "proved" and own[1].ends != "proved"


def test_a_callee_is_trusted_only_as_far_as_it_is_proved():
    text = program(f"""fun wrong (n as {NATURAL}) post result = n;
        let i be integer tel; i := 0; while i < n and i * 7 <> 86415000 invariant i <= n decreases n - i
        do i := i + 1 od
        return i as integer end fun;
        proc f (val n as {NATURAL}) let m be integer tel; m := wrong(n); assert m = n end proc""")
    assert proof_of(text, "f", as_written=True).verdict == "unknown"


def test_each_call_of_a_recursive_function_has_its_own_remark():
    text = program(f"""fun down (n as {NATURAL}) let m be integer tel; m := n - 1
        return if n = 0 then 0 else down(m) + 1 / (n - 3) fi as number end fun;
        fun f (b as {NATURAL}) let a be integer tel; a := 1 return down(a) + down(b) as number end fun""")
    excerpt = excerpt_of(text, "f")
    _, _, lines = hover_lines(excerpt, prove(excerpt), text.index("down(b)"))
    assert any("Fails" in line for line in lines)
