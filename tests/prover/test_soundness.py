from collections import Counter

import pytest

from lingua_core.semantics.numbers import ONE
from prover.cases import excerpt_of
from prover.planting import RARE, STEPS, twins
from prover.soundness import functions, generated, hold_answers, hold_remarks, hold_twins, mutants


@pytest.mark.parametrize(("source", "seeds"), [(functions, 25), (generated, 6), (mutants, 12)])
def test_no_run_contradicts_what_was_proved(source, seeds):
    counts = Counter()
    for seed in range(seeds):
        for excerpt in source(seed):
            hold_answers(excerpt, counts, effort=0.04, as_written=seed % 4 == 0)
    assert counts["proved"] and counts["failing"] and counts["lemmas"] and counts["runs"] > 100


def test_a_fault_behind_a_rare_guard_is_never_proved_away():
    counts = Counter()
    for seed in range(len(STEPS)):
        hold_twins(seed, counts)
    assert counts["safe twins proved"] > 0.9 * len(STEPS)


def test_no_place_of_a_planted_fault_is_said_to_be_proved():
    counts = Counter()
    for seed in range(len(STEPS)):
        hold_remarks(excerpt_of(twins(seed).faulty, "f"), counts, effort=0.02, calls=[[RARE * ONE, [2 * ONE, 5 * ONE]]])
    assert counts["error runs against remarks"] >= len(STEPS)


@pytest.mark.parametrize(("source", "seeds"), [(functions, 12), (mutants, 12)])
def test_no_run_contradicts_a_remark(source, seeds):
    counts = Counter()
    for seed in range(seeds):
        for excerpt in source(seed):
            hold_remarks(excerpt, counts, effort=0.04)
    assert counts["error runs against remarks"] and counts["runs with remarks written in"]


def program(*declarations):
    return f"begin-program {'; '.join(declarations)} end-program"


TRICKY = {
    "the second call of a recursion fails": program(
        "fun down (n as integer with value >= 0) let m be integer tel; m := n - 1"
        " return if n = 0 then 0 else 1 / (n - 4) + down(m) fi as number end fun",
        "fun wrapped (n as integer with value >= 0) down(n) endfun",
        "fun f (n as integer with value >= 0) let one be number tel; one := 1"
        " return wrapped(one) + wrapped(n) as number end fun",
    ),
    "an argument breaks a yoke, and the callee is safe": program(
        "fun inverse (n as number with value > 0) 1 / n endfun", "fun f (n as number) inverse(n) endfun"
    ),
    "the caller has the callee's names the other way round": program(
        "fun climb (a as integer, b as integer with value >= a) let i be integer tel; i := a;"
        " while i < b do i := i + 1 od; assert i = b return i as number end fun",
        "fun f (b as integer, a as integer with value >= b) climb(b, a) endfun",
    ),
    "a yoke has captured a value that is not the old one": program(
        "fun f (n as integer with value >= 0) let x, i be integer tel;"
        " n := n + 7; x := n; yoke x := value <= n; n := 0; i := 0;"
        " while i < 3 do x := x - 1; i := i + 1 od; x := x + 3 return i as number end fun"
    ),
    "a loop that ends holds one that does not": program(
        "fun stuck (n as integer) while n = 2 do skip od return n as number end fun",
        "fun f (n as integer) let i be integer tel; i := 0;"
        " while i < 2 do i := i + 1 + 0 * stuck(n) od return i as number end fun",
    ),
    "a handler hands on what a recursion handed to it": program(
        "fun f (n as integer with value >= 0) let m, r be number tel; let code be word tel;"
        " code := 'empty-list'; r := 0; m := n - 1;"
        " if n > 3 then r := f(m); if-error code then skip fi else assert n <> 3 or r = 1 fi"
        " return r as number end fun"
    ),
}


@pytest.mark.parametrize("title", TRICKY)
def test_remarks_are_true_where_they_are_easily_wrong(title):
    counts = Counter()
    hold_remarks(excerpt_of(TRICKY[title], "f"), counts, effort=0.3)
    assert counts.total() > 20
