from lingua_core.prover import prove
from lingua_core.prover.findings import can_fail, details, headline, hover_lines
from lingua_core.prover.subjects import subjects_of
from lingua_core.syntax.document import parse
from prover.cases import excerpt_of
from support import program

TEXT = program("""
set small as number with value < 10 tes;
fun other (x as number) x endfun;
fun inverse (x as small) 1 / x endfun;
proc total (val xs as array-of number ee, y as small ref t as number)
  let i be number tel;
  fun same (z as number) z endfun;
  i := 1;
  while i <= length(xs) do t := t + xs.[i]; i := i + 1 od;
  t := inverse(y)
end proc;
let n be number tel;
n := 1""")


def test_subjects_come_in_the_order_of_the_text():
    found = [(each.name, each.kind, each.local) for each in subjects_of(parse(TEXT))]
    assert found[2:] == [("total", "procedure", False), ("same", "function", True), (None, "program", False)]
    assert subjects_of(parse(TEXT.replace("od", ""))) == []
    assert [each.name for each in subjects_of(parse(program("fun f () 1 endfun; skip")))] == ["f"]


def test_a_fingerprint_changes_with_what_the_subject_uses_and_with_nothing_else():
    def changes(old, new):
        return excerpt_of(TEXT.replace(old, new), "total").fingerprint != excerpt_of(TEXT, "total").fingerprint

    assert changes("< 10", "< 11") and changes("1 / x", "2 / x") and changes("i := 1", "i := 2")
    assert changes("fun other", "fun i") and changes("fun other", "fun length")
    assert changes("fun other (x as number) x endfun", "set broken as nothing tes")
    assert changes("fun other (x as number) x endfun", "fun twin () 1 endfun; fun twin () 2 endfun")
    assert not changes(") x endfun", ") x + 1 endfun") and not changes("n := 1", "n := 2")


def test_hover_on_a_yoke_answers_for_all_its_tests():
    text = program("fun digit (n as integer) skip return mod(n, 10) as number with value < 10 end fun")
    excerpt = excerpt_of(text, "digit")
    start, end, lines = hover_lines(excerpt, prove(excerpt), text.index("< 10"))
    assert (text[start:end], lines) == ("value < 10", ["Proved: no run ends by breaking this yoke."])


def test_what_only_a_handler_makes_safe_is_not_said_to_hold():
    body = "r := 1 / x; if-error name then r := 0 fi"
    text = program(f"proc p (val name as word with value = 'division-by-zero' ref x, r as number) {body} end proc")
    (obligation,) = prove(excerpt_of(text, "p")).obligations[-1:]
    assert obligation[1:4:2] == ("the divisor is not zero, or else `if-error` catches the error", "proved")


def test_a_kept_proof_finds_its_places_after_an_edit_elsewhere():
    proof = prove(excerpt_of(TEXT, "total"))
    text = TEXT.replace(") x endfun", ")\n\n x + 1 endfun")
    excerpt = excerpt_of(text, "total")

    def hover(marker):
        start, end, lines = hover_lines(excerpt, proof, text.index(marker) + 1)
        return text[start:end], lines

    (warning,) = can_fail(excerpt, proof)
    assert (warning.start, warning.code) == (text.index("/ x") + 2, "can-fail")
    assert [text[each.start : each.end] for each in warning.related] == ["inverse(y)"]
    assert headline(proof) == "fails: division-by-zero in total(val array [0], 0 ref 0)"
    assert hover("[i]") == ("i", ["Proved: the index is in range."])
    assert hover("while") == ("while", ["Proved: this loop ends.", "Invariant: `i >= 1`", "Measure: `length(xs) - i`"])
    assert hover("inverse(y)")[1][0].startswith("In this call: Fails: `total(")
    assert hover_lines(excerpt, proof, text.index("let i")) is None
    assert details(excerpt, proof, parse(text).lines)[0].startswith("line 7: `total(val array [0], 0 ref 0)` ends in")
