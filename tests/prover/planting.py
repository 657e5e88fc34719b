"""Safe functions, and their twins with one fault that only a rare argument reaches.

Random functions nearly all fail, and so are seldom proved at all. These are made of steps that the prover can prove,
so a twin is left unproved only if its one fault is seen.
"""

from random import Random
from typing import NamedTuple

RARE = 12345
GUARD = "n * 7 = 86415"
HUGE = "1" + "0" * 39

# In each step `ONE` is 1 and harmless. In the twin it is 0 for the rare argument, and then the step ends in an error.
STEPS = [
    "r := 1 / ONE",
    "r := xs.[ONE]",
    "r := element(list [1, 2], 3 - ONE)",
    "r := top(if ONE = 1 then list [1] else pop(list [1]) fi)",
    "small := 10 - ONE",
    "assert letter('ab' glue 'c', 4 - ONE) = 'c'",
    # Quantifiers: which error comes first
    f"checked := if ONE = 1 then array [1] else array [0, {HUGE}] fi",
    "rows := if ONE = 1 then array [array [1, 1]] else array [array [0, 1], array [1]] fi",
    f"stack := if ONE = 1 then list [1] else list [0, {HUGE}] fi",
    "rows := if ONE = 1 then array [array [1, 1]] else array [array [0, 1], array [1]] fi;"
    " if-error 'index-out-of-range' then skip fi",
    # Ranges
    "r := sum k from ONE to length(xs) with xs.[k] ee",
    "r := count k from 1 to length(xs) + 1 - ONE with xs.[k] > 0 ee",
    "r := sum k from ONE - 0.5 to 30 with 1 / k ee",
    "r := sum k from -30 to 0.5 - ONE with 1 / k ee",
    "assert exists k from 1 to 30 with k = 2 * ONE or 1 / (k - 3) > 5 ee",
    "assert not for-all k from 1 to 30 with k <> 2 * ONE and 1 / (k - 3) < 5 ee",
    "assert for-all k from 1 to 30 with exists j from k to k + ONE with j > k ee ee",
    "assert for-all n from 1 to 30 with n > 0 ee and ONE = 1",
    "assert count k from 1 to length(xs) with true ee = length(xs) * ONE",
    "assert sum k from 1 to length(xs) with xs.[k] ee + ONE = sum(xs) + 1",
    f"r := sum k from 1 to 30 with if k = 1 then 1 / ONE else {HUGE} * (1 - ONE) * k fi ee",
    "r := sum k from ONE to 30 with inverse(k) ee",
    "assert for-all k from ONE to 30 with triangle(k - 1) >= 0 ee",
    "assert for-all k from ONE to 30 with counted(k) > 0 ee",
    "r := sum k from ONE to 30 with 1 / k ee; if-error 'overflow' then skip fi",
    "r := 1; r := sum k from ONE to 30 with 0 / k ee; if-error 'division-by-zero' then assert false fi",
    # Rounding
    "assert 1 / (4 - 1 + ONE) * (3 + ONE) = 1",
    "assert whole(n * (1 + ONE) / 2)",
    "assert n * (1 + ONE) / 2 <= div(n * (1 + ONE), 2)",
    # Permutations
    "ys := xs; ys.[1] := xs.[1] + 1 - ONE; assert permutation(xs, ys)",
    "ys := xs; ys.[1] := xs.[length(xs)]; ys.[length(xs)] := xs.[1] + 1 - ONE; assert permutation(ys, xs)",
    "assert permutation(array [1, 1, 2], list [2 - ONE, 2, 1])",
    "assert permutation(array [2, 2], array [1 + ONE, 3 - ONE])",
    # Loops
    "i := 0; while i < 3 invariant i <= 2 + ONE do i := i + 1 od",
    "i := 0; while i < 3 invariant 0 <= i and 1 / (i + ONE) > 0 decreases 3 - i do i := i + 1 od",
    "i := 0; while i < 3 decreases 3 - i do i := i + 0.5 + ONE / 2 od",
    "i := 0; while i < 3 invariant whole(i) decreases ONE - i do i := i + 1 od",
    "i := 0; while i < 3 decreases i * (1 - ONE), 3 - i do i := i + 1 od",
    "i := ONE; while false invariant i = 1 do skip od",
    "i := 0; while i < 3 invariant i <= 3 do i := i + 1; r := 1 / (ONE + 3 - i) od",
    # Contracts and functions
    "r := ONE; r := inverse(r)",
    "r := ONE - 1; r := triangle(r)",
    "r := ONE; r := promising(r); assert r > 0",
    "r := ONE; call raise (val r ref total)",
    "r := ONE; call descend (val r ref total)",
    "r := ONE + 2; total := 0; call descend (val r ref total); assert total = 2",
    "assert triangle(2 + ONE) = 6",
    "assert triangle(n - n + 3) = triangle(2 + ONE)",
    "assert counted(3) = counted(2 + ONE)",
    "assert first-of(xs) = first-of(change-arr xs at 1 by xs.[1] + 1 - ONE ee)",
    "if n = n + 1 then assert never(n) = 0 else skip fi; assert ONE = 1",
    "assert ONE = 0 or ONE = 1 or never(n) = never(n) + 1; r := 1 / ONE",
    "n := n + 1 - ONE; assert n = old(n)",
]

FRAMES = [
    "{}",
    "{}",
    "if length(xs) > 0 then {} else skip fi",
    "j := 0; while j < 2 decreases 2 - j do {}; j := j + 1 od",
    "{}; if-error 'unknown-attribute' then skip fi",
]

HELPERS = """
fun inverse (x as number) pre x > 0; 1 / x endfun;
fun triangle (x as integer with value >= 0)
  let y be integer tel; y := x - 1
return if x = 0 then 0 else x + triangle(y) fi as integer with value >= 0 end fun;
fun counted (x as integer)
  pre x >= 0;
  post result = x;
  let c be integer tel; c := 0;
  while c < x invariant c <= x decreases x - c do c := c + 1 od
return c as integer end fun;
fun first-of (zs as array-of number ee)
  post result = zs.[1];
  while false do skip od
return zs.[1] as number end fun;
fun promising (x as number) post result > 0; x endfun;
fun never (x as integer) never(x) + 1 endfun;
proc raise (val x as number ref t as number) post t > old(t); t := t + x end proc;
proc descend (val x as integer ref t as number)
  pre x >= 1;
  post t = old(t) + x - 1;
  if x > 1 then x := x - 1; call descend (val x ref t); t := t + 1 else skip fi
end proc;
"""

VARIABLES = """
let r, i, j, total, one be number tel;
let ys be array-of number ee tel;
let small be number with value < 10 tel;
let checked be array-of number with value * 100 > 1 / value ee tel;
let stack be list-of number with value * 100 > 1 / value ee tel;
let rows be array-of array-of number ee ee with all-array array[2] / array[1] > 0 ee tel;
total := 0;
"""


class Twins(NamedTuple):
    safe: str
    faulty: str


def twins(seed):
    """Each seed in turn takes the next step as the one at fault, among others that are safe."""
    random = Random(seed)
    steps = [random.choice(FRAMES).format(STEPS[seed % len(STEPS)].replace("ONE", "one"))]
    if seed >= len(STEPS):
        steps += [random.choice(FRAMES).format(random.choice(STEPS).replace("ONE", "1")) for _ in range(2)]
        random.shuffle(steps)

    def program(one):
        body = f"{VARIABLES} one := {one};\n" + ";\n".join(steps)
        function = f"fun f (n as integer, xs as array-of number ee){body}\nreturn 0 as number end fun"
        return f"begin-program{HELPERS}{function}\nend-program"

    return Twins(program(f"if {GUARD} then 1 else 1 fi"), program(f"if {GUARD} then 0 else 1 fi"))
