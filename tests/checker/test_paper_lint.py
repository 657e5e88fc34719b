import pytest

from support import diagnostics, marked, program, unwrapped

CODE = "not-in-the-paper"


@pytest.mark.parametrize(
    "expected",
    [
        "let x, ⟦y⟧ be ⟦integer⟧ ⟦with⟧ value > 0 tel; x := ⟦mod⟧(7, ⟦abs⟧(2))⟦;⟧",
        "let l be ⟦list-of⟧ number ee tel; let x be number tel; l := ⟦list⟧ [1, 2]; x := ⟦sum⟧(l) + top(l)",
        "let a be array-of record-of n as number ee ee tel; a⟦.[1]⟧.(n) := a.[1].(n); ⟦assert⟧ true",
        "let a be number tel; yoke a := ⟦number⟧(value⟦.[1]⟧⟦.(n)⟧) or ⟦top⟧(value) = ⟦length⟧(value)",
        "let a be number tel; yoke a := ⟦all-of-list⟧ value with true ee or all-of-array value with true ee",
        "proc ⟦p⟧ (val m as number, n as type number with value > ⟦m⟧ ee) skip end proc; skip",
        "fun f () begin-program skip end-program return 1 as number ⟦with⟧ true end fun; skip",
        "fun f (n as number) ⟦pre⟧ n > 0 ⟦implies⟧ true; ⟦post⟧ result = ⟦old⟧(n); n endfun; skip",
        "let a be number tel; a := 0; while false ⟦invariant⟧ true ⟦decreases⟧ 1, 2 do skip od",
        "let a be number tel; a := ⟦sum⟧ k from 1 to 2 with ⟦element⟧(array 1 ee, 1) ee",
        "let a be number tel; yoke a := ⟦exists⟧ k from 1 to 2 with true ee",
        # The paper's own colloquialisms, and our words as names.
        """# a comment
        set t as record-type a as string with true, b as array-of real with small-number ee ee tes;
        set integer as set-type array-of number ee with sum(value) > array.[1] and number and top > 0 ee tes;
        fun length (assert, n as integer) assert endfun;
        let abs be integer tel;
        abs := array [1, 2]; abs := length(abs, abs)""",
    ],
)
def test_each_addition_is_marked(expected):
    text = program(expected.replace("⟦", "").replace("⟧", ""))
    found = [each for each in diagnostics(text, severity={CODE: "error"}) if each.code == CODE]
    assert unwrapped(marked(text, [(each.start, each.end) for each in found])) == expected
    assert all(each.severity == "error" for each in found)
    assert CODE not in [each.code for each in diagnostics(text)]


def test_the_lint_does_not_keep_the_trial_run_from_starting():
    text = program("let i be number tel; i := 3; while true do i := i - 1; assert 6 / i > 0 od")
    assert [each.code for each in diagnostics(text, severity={CODE: "error"})] == [CODE, "division-by-zero"]
