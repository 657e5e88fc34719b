"""Seeded programs that aim at the interpreter's short cuts: updates of shared and unshared data, some of which fail."""

import random

_DECLARATIONS = """
set account as record-type n as integer, sum-of as number with value < 6 and value > 0 - 9, w as word ee tes;
proc fill (val k as integer ref ys as array-of integer ee) ys.[k] := k; ys.[1] := ys.[k] + 1 end proc;
proc pay (val d as number ref r as account) r.(sum-of) := r.(sum-of) + d end proc;
fun half (k as integer) let h be number tel; h := k / 2 return h as integer end fun;
fun head (ys as array-of number ee) ys.[1] endfun;
let i, j be integer tel; let x be number tel; let small be number with value < 4 tel; let unset be integer tel;
let a, b be array-of integer ee tel; let c be array-of number ee tel; let none be array-of number ee tel;
let up be array-of number ee with increasing tel; let low be array-of number with 6 / value > 1 ee tel;
let m be array-of array-of number ee ee tel; let p, q be account tel; let w be word tel; let l be list-of number ee tel;
i := 1; j := 2; x := 1; small := 1; w := 'w'; l := list [1, 2];
a := array [1, 2, 3]; b := array [4, 5]; c := array [0.5, 2]; up := array [1, 3, 5]; low := array [1, 2];
m := array [a, b]; p := record n <= 0, sum-of <= 0, w <= 'w' ee; q := p
"""
_CHOICES = {
    "N": ["i", "j", "x"] * 4 + ["small", "unset", "w", "half", "missing", "a"],
    "A": ["a", "b", "c", "up", "low"] * 3 + ["none", "l", "p", "w", "missing", "account"],
    "R": ["p", "q"] * 6 + ["a", "i", "unset"],
    "F": ["n", "sum-of"] * 4 + ["w", "other"],
    "K": ["1", "2", "1", "3", "0", "0.5", "9" * 40, "3000"],
    "E": ["N", "K", "N + K", "N - K", "N + N", "N * K", "mod(N, N)", "A.[E]", "R.(F)", "half(N)", "head(A)", "true"],
    "I": [
        *["N := E", "N := N - K", "i := i + j", "x := x + N", "j := j + N", "i := 1; j := 2; x := 1"],
        *["A.[N] := E", "A.[K] := K", "A.[E] := E", "A := add-to-arr A new E ee", "a := add-to-arr a new E ee"],
        *["low := add-to-arr low new K ee", "A := A", "m.[K] := A", "m.[K].[N] := E", "A := m.[K]"],
        *["R.(F) := E", "R.(F) := K", "R := R", "call fill (val N ref A)", "call pay (val N ref R)"],
        *["if E < E then I else I fi", "yoke A := all-array value < K ee", "yoke N := whole(value)"],
    ],
}
_ERRORS = """array-expected body-mismatch boolean-expected division-by-zero identifier-not-declared index-out-of-range
no-coherence number-expected overflow record-expected uninitialized-variable unknown-attribute variable-expected
yoke-not-satisfied""".split()


def _expanded(text, chance):
    return "".join([_expanded(chance.choice(_CHOICES[sign]), chance) if sign in _CHOICES else sign for sign in text])


def updates(seed):
    """Each error but the last is caught and noted in `log`, so that the run goes on."""
    chance = random.Random(seed)
    handlers = "; ".join(f"if-error '{code}' then log := log glue '{code} ' fi" for code in _ERRORS)
    instructions = [_expanded("I", chance) for _ in range(12)]
    body = "".join(f"{instruction}; {handlers};\n" for instruction in instructions)
    loop = f"log := ''; round := 0; while round < 3 do {body} round := round + 1 od; {_expanded('I', chance)}"
    return f"begin-program let log be word tel; let round be number tel; {_DECLARATIONS}; {loop} end-program"
