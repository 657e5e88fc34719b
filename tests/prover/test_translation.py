"""What the translation makes of specifications, as far as the properties of soundness do not show it."""

import pytest

from lingua_core.prover import Options, prove
from lingua_core.prover.ir.statements import Check
from lingua_core.prover.translation.entry import translate
from lingua_core.semantics.composites import MAX_LENGTH
from lingua_core.syntax.document import parse
from prover.cases import excerpt_of
from prover.soundness import WRITTEN, Examined
from support.every_field import PLACES

AS_WRITTEN = Options(as_written=True, explain=False, overflow=False)


def proof_of(*declarations, options=AS_WRITTEN):
    return prove(excerpt_of(f"begin-program {'; '.join(declarations)} end-program", "f"), options)


def blind_answers(*declarations):
    subject = Examined(excerpt_of(f"begin-program {'; '.join(declarations)} end-program", "f"))
    return subject.blind_attempt(effort=0.1).answers


@pytest.mark.parametrize("place", PLACES, ids=lambda place: place.field)
def test_no_expression_is_passed_over(place):
    text = place.filled("nowhere" if place.sort == "type" else "(nowhere)")
    # The prover gives up on a handler that follows a faulty declaration.
    parsed = parse(text.replace("if-error 'overflow' then skip fi", "skip"))
    assert not parsed.errors
    checks = [each for each in translate(parsed.root, []).ir.statements() if isinstance(each, Check)]
    codes = ("identifier-not-declared", "parameter-expected")
    blamed = {text[slice(*each.demand.place)] for each in checks if each.demand.code in codes}
    assert blamed == {"nowhere"}


@pytest.mark.parametrize("case", WRITTEN, ids=lambda case: case.title)
def test_a_written_proof_is_accepted(case):
    assert prove(excerpt_of(case.text, case.name), AS_WRITTEN).answer == "proved"


@pytest.mark.parametrize(
    ("declarations", "invariant", "missing"),
    [
        ("let i be number tel", "1 <= i and i <= length(xs) + 1 and length(xs) = n", "whole(i)"),
        ("let i be integer tel", "1 <= i", "length(xs) = n"),
    ],
)
def test_as_written_a_loop_forgets_all_about_what_it_assigns(declarations, invariant, missing):
    def clearing(invariant):
        return (
            f"proc f (val n as integer ref xs as array-of number ee) pre length(xs) = n; {declarations}; i := 1;"
            f" while i <= n invariant {invariant} decreases n - i do xs.[i] := 0; i := i + 1 od end proc"
        )

    assert proof_of(clearing(invariant)).answer == "unknown"
    assert proof_of(clearing(f"{invariant} and {missing}")).answer == "proved"
    assert proof_of(clearing(invariant), options=Options(explain=False, overflow=False)).answer == "proved"


@pytest.mark.parametrize(
    "function",
    [
        "fun g (n as integer) g(n) + 1 endfun",
        "fun g (n as integer) let m be integer tel; m := n + 1 return g(m) + 1 as integer end fun",
        "fun g (n as integer) post false; n endfun",
        "fun g (n as integer) post result > result; while false do skip od return n as number end fun",
    ],
)
def test_a_function_that_never_returns_proves_nothing(function):
    answers = blind_answers(function, "proc f (val n as integer) assert n > 0 or g(n) = 1; assert n > 5 end proc")
    assert not answers.is_proved("error")


def test_a_call_in_a_condition_must_end_too():
    answers = blind_answers("fun g (n as integer) g(n) + 1 endfun", "fun f (n as integer) post result = g(n); n endfun")
    assert not answers.is_proved("endless")


@pytest.mark.parametrize(
    "body",
    [
        "while n > 0 do n := n - 1; xs.[1] := xs.[1] * xs.[1] + n od return xs.[1] as number",
        "n := n - 1 return if n < 0 then xs.[1] else n * g(n, xs) + 1 fi as number",
    ],
)
def test_equal_arguments_give_equal_results(body):
    function = f"fun g (n as integer, xs as array-of number ee) {body} end fun"
    twice = "proc f (val a, b as integer, xs, ys as array-of number ee) pre {}; let r be number tel;"
    twice += " r := g(a, xs) - g(b, ys); assert r = 0 end proc"
    assert blind_answers(function, twice.format("a = b and xs = ys")).is_proved("error")
    assert not blind_answers(function, twice.format("a = b and xs.[1] <= ys.[1]")).is_proved("error")


def test_a_local_function_that_reads_outer_variables_may_give_other_results():
    outer = """fun outer (n as integer)
      set below as number with value < n tes;
      fun check (x as below) 1 endfun;
      fun inner (x as number)
        let y be number tel; y := 0; y := check(x); if-error 'yoke-not-satisfied' then skip fi
      return y as number end fun;
      let zero be number tel;
      zero := 0
    return inner(zero) as number end fun"""
    answers = blind_answers(outer, "proc f (val a, b as integer) assert outer(a) = outer(b) end proc")
    assert not answers.is_proved("error")


def test_a_range_in_a_yoke_makes_only_its_own_elements_whole():
    yoke = "array-of number ee with for-all k from 2 to length(value) with whole(value.[k]) ee"
    assert not blind_answers(f"proc f (val xs as {yoke}) assert whole(xs.[1]) end proc").is_proved("error")


@pytest.mark.parametrize(("letters", "is_safe"), [(MAX_LENGTH, True), (MAX_LENGTH + 1, False)])
def test_a_word_that_is_too_long_to_write_overflows(letters, is_safe):
    body = f"w := '{'a' * letters}'; if-error 'overflow' then assert false fi"
    assert blind_answers(f"proc f (ref w as word) {body} end proc").is_proved("error") is is_safe


def test_ranges_that_are_nested_too_deep_are_only_tried_out():
    claim = "k > 0"
    for _ in range(12):
        claim = f"for-all k from 1 to k with {claim} ee"
    proof = proof_of(f"fun f (k as integer) post {claim}; k endfun")
    assert proof.verdict == "unknown"
    assert "nested more than 6 deep" in proof.notes[0]
