import pytest

from lingua_core.debugger import deriving
from lingua_core.debugger.derivations import as_data, as_json, as_markdown, as_text, deriver
from lingua_core.debugger.derivations.starting import Bounds, Start
from lingua_core.debugger.slider import Slider
from lingua_core.semantics.clauses import manual_page
from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.observer import Observer
from lingua_core.semantics.results import state_lines
from lingua_core.syntax.document import parse
from lingua_core.syntax.phrases import parse_phrase
from lingua_core.syntax.printing.bare import restore_phrase
from support import program
from support.deriving import derive, nodes
from support.every_field import PROGRAM
from support.generator import generate
from support.updates import updates

COUNTING = "let i be number tel; i := 0"


def ending(interpreter, root):
    try:
        interpreter.run_file(root)
    except Halt as halt:
        return getattr(halt, "code", "stopped"), halt.node.start, halt.node.end, state_lines(interpreter.variables)
    return None, state_lines(interpreter.variables)


class WithoutShortcuts(Observer):
    watches_terms = True


def test_short_cuts_change_no_outcome():
    for seed in range(25):
        root = parse(updates(seed)).root
        assert ending(Interpreter(), root) == ending(Interpreter(observer=WithoutShortcuts()), root), seed


@pytest.mark.parametrize("depth", [0, 3])
def test_the_outcome_of_a_derivation_is_that_of_the_run(depth):
    page = manual_page()
    errors = set()
    for seed in range(45):
        parsed = parse(generate(seed, faultiness=0.02, specifications=True))
        plain = ending(Interpreter(Meter(3_000)), parsed.root)
        if plain[0] == "stopped":
            continue
        start = Start([parsed], {}, Bounds(depth))
        tree = start.row(parsed.root.items, is_program=True)
        assert (tree.error, state_lines(start.variables)) == (plain[0], plain[-1]), seed
        errors.add(tree.error)
        for node in nodes(tree):
            assert node.reason in page
            # A line that names an error has decided only where that error came out, and the other way round.
            if node.reason.endswith("'") and "➜ sta[" not in node.reason:
                assert node.reason.endswith(f"'{node.error}'"), (seed, node)
    assert None in errors and len(errors) > 8


def test_each_phrase_of_a_derivation_is_concrete():
    parsed = parse(PROGRAM)
    tree = Start([parsed], {}, Bounds(5)).row(parsed.root.items, is_program=True)
    sorts = {"Sde": "data", "Stre": "transfer", "Ste": "type", "Sin": "item", "Svd": "item", "Sipd": "item"}
    phrases = {(sorts[node.function], node.phrase) for node in nodes(tree) if node.function in sorts}
    for sort, phrase in phrases - {(sort, phrase) for sort, phrase in phrases if "old(" in phrase}:
        assert restore_phrase(parse_phrase(phrase, sort), 10_000).replace(" ", "").replace("\n", "") == phrase.replace(
            " ", ""
        )


def outline(tree):
    return [(part.status, part.phrase or part.note) for part in tree.parts]


def test_what_is_skipped_is_shown_in_its_place():
    assert outline(derive("if 1 > 2 then 3 else 4 fi", "data")) == [
        ("evaluated", "(1 > 2)"),
        ("skipped", "3"),
        ("evaluated", "4"),
    ]
    tree = derive("i := 1 / 0; i := 1; if-error 'division-by-zero' then skip fi", after=COUNTING)
    assert [status for status, _ in outline(tree)] == ["evaluated", "skipped", "evaluated"]
    assert (tree.error, tree.parts[2].argument) == (None, "(sta ◄ 'division-by-zero')")


def test_an_assignment_shows_its_yoke_and_then_coherence():
    tree = derive("x := 'a'", after="let x be number with word tel")
    assert [(part.function, part.result) for part in tree.parts] == [
        ("Sde", "'a'"),
        ("Stre", "true"),
        ("coherent", "false"),
    ]
    assert [part["function"] for part in as_json(tree)["parts"]] == ["Sde", "Stre"]


def test_a_quantifier_shows_every_element_although_a_run_would_not_test_them_again():
    tree = derive("xs.[1] := 5", after="let xs be array-of integer ee tel; xs := array [1, 2, 3]")
    assert [part.note for part in tree.parts[1].parts] == ["element 1", "element 2", "element 3"]


def test_loops_and_calls_are_folded_unless_they_are_opened():
    text = "while i < 2 do i := next(i) od"
    after = f"fun next (k as number) k + 1 endfun; {COUNTING}"
    folded = [
        [node.note for node in nodes(derive(text, after=after, depth=depth)) if node.status == "folded"]
        for depth in range(3)
    ]
    assert folded == [["folded: 2 rounds"], ["folded", "folded"], []]


def test_of_many_rounds_the_first_and_the_deciding_one_are_kept():
    tree = derive("for-all k from 1 to 900 with k < 700 ee", "data")
    assert [part.note for part in tree.parts[-3:]] == ["for k = 20", "679 rounds left out", "for k = 700"]
    numbers = ", ".join(map(str, range(60)))
    tree = derive("all-list value <> 40 ee", "transfer", on=f"list [{numbers}]")
    assert [part.note for part in tree.parts if part.result == "false"] == ["element 41"]


def test_size_and_steps_are_bounded_and_a_cut_says_so():
    after = "fun f (k as number) let m be number tel; m := k - 1"
    after += " return if k = 0 then 0 else f(m) + f(m) fi as number end fun"
    tree = derive("i := 9; i := f(i)", after=f"{after}; {COUNTING}", depth=99)
    assert len(nodes(tree)) < 2 * deriver.MOST_NODES and "greatest size" in as_text(tree)
    assert tree.outcome == "sta"
    tree = derive("while true do skip od", steps=500)
    assert (tree.status, tree.outcome, tree.reason) == ("stopped", "?", "")
    assert "cut: the run took more than 500 steps" in tree.note


TEXT = program("""
fun share (k as number with value < 9) post result > 0; 12 / k endfun;
proc unused () skip end proc;
let i, total be number tel;
i := 2; total := sum j from 4 to 5 with j * j ee;
while i >= 0 do total := total + share(i); i := i - 1 od
""")
PARSED = parse(TEXT)


def span(phrase):
    return TEXT.index(phrase), TEXT.index(phrase) + len(phrase)


@pytest.mark.parametrize(
    ("phrase", "visit", "result"),
    [("12 / k", 1, "6"), ("12 / k", 2, "12"), ("j * j", 2, "25"), ("value < 9", 1, "true"), ("result", 1, "6")],
)
def test_a_phrase_is_derived_in_the_state_of_a_visit(phrase, visit, result):
    assert deriving.at_visit(PARSED, *span(phrase), visit).tree.result == result


def test_where_no_run_gets_there_is_the_clause():
    derived = deriving.at_visit(PARSED, *span("skip"))
    assert derived.tree is None and "No run gets here" in derived.caption
    assert "Sin.[skip].sta =" in as_markdown(derived)


def test_a_phrase_is_derived_at_a_stop_which_it_does_not_change():
    slider = Slider(PARSED)
    frame = slider.frame_at(slider.last)
    derived = deriving.at_stop(PARSED, *span("i := i - 1"), frame)
    assert (derived.tree.outcome, frame.state["i"].value) == ("sta[i/((-1, ('number')), TT)]", 0)
    assert [deriving.at_stop(PARSED, *span(phrase), frame).tree.result for phrase in ("j * j", "12 / k")] == ["16", "6"]


def test_the_derivation_of_an_error_is_opened_down_to_it():
    tree = deriving.of_error(PARSED).tree
    failing = [node.phrase for node in nodes(tree) if node.error == "division-by-zero"]
    assert failing == ["total := (total + share(i))", "(total + share(i))", "share(i)", "(12 / k)"]
    assert deriving.of_error(parse(program("skip"))) is None


def test_the_error_of_any_run_has_its_derivation():
    found = 0
    for seed in range(45):
        parsed = parse(generate(seed, faultiness=0.03, specifications=True))
        try:
            Interpreter(Meter(3_000)).run_file(parsed.root)
        except AbstractError as error:
            assert deriving.of_error(parsed).tree.error == error.code, seed
            found += 1
        except Halt:
            pass
    assert found > 15


def test_a_users_text_stays_text():
    text = program("let w be word tel; w := '`[a](b)` <img> \x1b'; assert w = '``'")
    derived = deriving.of_error(parse(text))
    page = as_markdown(derived)
    assert "\x1b" not in page + as_text(derived.tree)
    assert "``` Sde.['``'].sta ```" in page and r"\[a\](b) \<img\>" in page
    assert as_data(derived.tree)["parts"][0]["left"] == "Sde.[(w = '``')].sta"


def test_a_loop_begins_afresh_at_a_stop_inside_it_and_a_handler_sees_the_error():
    text = program(f"{COUNTING}; while i < 2 decreases 2 - i do i := i + 1 od; i := 1 / 0; if-error 'x' then skip fi")
    parsed = parse(text)
    slider = Slider(parsed)
    loop = text.index("while")
    assert deriving.at_stop(parsed, loop, loop, slider.frame_at(3)).tree.outcome == "sta[i/((2, ('number')), TT)]"
    handler = text.index("if-error")
    assert deriving.at_stop(parsed, handler, handler, slider.frame_at(slider.last - 1)).tree.reason == "true ➜ sta"
