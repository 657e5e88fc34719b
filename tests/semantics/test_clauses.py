"""The clauses of the constructs are true, and the manual is made from them."""

import pytest

from lingua_core.semantics.clauses import DOMAINS, clause_at, explainable_names, explanation, manual_page
from lingua_core.semantics.clauses.domains import NOTIONS
from lingua_core.semantics.clauses.table import all_clauses
from lingua_core.syntax.constructs import INFIX_OPERATORS, ROLES
from lingua_core.syntax.document import parse
from support import ROOT, program
from support.deriving import derive, nodes
from support.every_field import PROGRAM

HUGE = "9" * 40
STATE = """
set t as number tes;
let n, unset be number tel; let w be word tel;
let odd be number with value + 1 tel; let one be number with 1 / value = 1 tel;
let r be record-of p as number ee with record.p = 1 tel;
let any be record-of p as number ee with true tel;
let constant be number with 1 tel;
n := 1; w := 'w'; one := 1; r := record p <= 1 ee
"""
E = "(1 / 0)"
CARRIED = "carried"  # as a rung: the next phrase, given an error


def claim(wrap):
    return [wrap.format(condition) for condition in (E, "1", "false", "true")]


def routine(kind, parameters="", pre="false", body=f"k := {E}", post="false", result=f"{E} as number", call="n"):
    """Whatever is not given goes wrong, so that each rung also meets the guards after its own."""
    if kind == "proc":
        text = f"proc f (val k as number {parameters}) pre {pre}; post {post}; {body} end proc; call f (val {call})"
    else:
        text = f"fun f (k as number) pre {pre}; post {post}; {body} return {result} end fun; n := f({call})"
    return text


def back(actual, *items):
    """A procedure that leaves its reference parameter so."""
    return f"proc f (ref k as record-of p as number ee) {'; '.join(items)} end proc; {actual}"


def range_rungs(word, wrong, *last):
    text = f"{word} k from {{}} to {{}} with {{}} ee"
    rungs = [CARRIED, text.format(E, "top(w)", E), text.format("w", E, E), text.format("w", 2, E)]
    if word in ("for-all", "exists"):
        rungs.append(text.format(2, 1, E))
    return [
        *rungs,
        text.format(1, 2, "1 / (k - 1) > 0"),
        text.format(1, 2, f"{wrong}"),
        *[text.format(1, 2, x) for x in last],
    ]


def quantifier_rungs(sort):
    text = f"all-of-{sort} {{}} with {{}} ee"
    return [
        CARRIED,
        text.format(E, E),
        text.format("w", E),
        text.format(f"{sort}s", "1 / value"),
        text.format(f"{sort}s", "value"),
        text.format(f"{sort}s", "value < 2"),
        text.format(f"{sort}s", "value > 0"),
    ]


OF_BOTH_SORTS = {
    "[con]": [CARRIED, f"'{'a' * 1_000_001}'", "1"],
    "and": [CARRIED, f"{E} and 1", f"1 and {E}", f"false and {E}", f"true and {E}", "true and 1", "true and false"],
    " or ": [CARRIED, f"{E} or 1", f"1 or {E}", f"true or {E}", f"false or {E}", "false or 1", "false or true"],
    "for-all": range_rungs("for-all", "k", "k = 1"),
    "exists": range_rungs("exists", "k", "k = 2"),
    "count": range_rungs("count", "k", "k = 1"),
    "sum ide": range_rungs("sum", "w", HUGE, "k"),
    "(…-1,…": [CARRIED, f"abs({E}, 1)"],
}
# For each clause, a phrase for each of its guarded lines, in their order. Where it can, each also has later faults.
LADDERS = {
    **{f"Sde {mark}".replace("…-1", "dae-1"): ("data", rungs) for mark, rungs in OF_BOTH_SORTS.items()},
    **{f"Stre {mark}".replace("…-1", "tre-1"): ("transfer", rungs) for mark, rungs in OF_BOTH_SORTS.items()},
    "Sde [ide]": ("data", [CARRIED, "missing", "t", "unset", "n"]),
    "Sde if": ("data", [CARRIED, *[f"if {test} then {E} else {E} fi" for test in (E, "1", "true", "false")]]),
    "Sde old": (
        "item",
        [None, "assert old(n) = 1"]
        + [f"proc f (ref k as number) assert old(k) = 1 end proc; call f (ref {x})" for x in ("unset", "n")],
    ),
    "Stre [tre].sta": ("transfer alone", [CARRIED, "value > unset", "value > n"]),
    "Stre [value]": ("transfer", [CARRIED, "value"]),
    "Stre [ide]": ("transfer", [CARRIED, "n"]),
    "Stre all-of-list": ("transfer", quantifier_rungs("list")),
    "Stre all-of-array": ("transfer", quantifier_rungs("array")),
    "Ste [ide]": ("type", [CARRIED, "missing", "n", "t"]),
    **{f"Ste [{kind}]": ("type", [CARRIED, kind]) for kind in ("boolean", "number", "word")},
    **{f"Ste [{word}": ("type", [CARRIED, f"{word} n ee", f"{word} t ee"]) for word in ("list-type", "array-type")},
    "Ste [record-type": ("type", [CARRIED, "record-type p as n ee", "record-type p as t ee"]),
    "Ste [expand": (
        "type",
        [CARRIED, "expand-record-type t at p by n ee", "expand-record-type t at p by t ee"]
        + [f"expand-record-type record-type p as t ee at {name} by t ee" for name in "pq"],
    ),
    "Ste [replace": ("type", [CARRIED, "n with value > unset", "t with value > unset", "t with value > n"]),
    "Svd let": ("item", [CARRIED, "let n be n tel", "let x be n tel", "let x be t tel"]),
    "Std set": ("item", [CARRIED, "set n as n tes", "set x as n tes", "set x as t tes"]),
    "Sipd proc": ("item", [CARRIED, *[f"proc {name} () skip end proc" for name in "nf"]]),
    "Sfpd fun": ("item", [CARRIED, "fun n () 1 endfun", "fun f () 1 endfun"]),
    "Smpd multiproc": (
        "item",
        [CARRIED, *[f"begin multiproc proc f () skip end proc proc {x} () skip end proc end multiproc" for x in "fg"]],
    ),
    "Spre pam": ("item", ["let x, y be t tel"]),
    "Spr begin-program": ("program", ["begin-program skip end-program"]),
    "Sin [ide :=": (
        "item",
        [
            CARRIED,
            f"missing := {E}",
            f"t := {E}",
            f"one := {E}",
            "one := w",
            "constant := w",
            "odd := 1",
            "one := 2",
            "one := 1",
        ],
    ),
    "Sin yoke": (
        "item",
        [
            CARRIED,
            "yoke missing := unset",
            "yoke t := unset",
            f"yoke n := {E} + unset",
            f"yoke n := {E}",
            "yoke n := 1",
            "yoke n := false",
            "yoke unset := false",
        ],
    ),
    "Sin skip": ("item", ["skip"]),
    "Sin ins-n": ("item", ["skip; skip"]),
    "Sin [if dae": (
        "item",
        [CARRIED, *[f"if {test} then n := {E} else n := {E} fi" for test in (E, "1", "true", "false")]],
    ),
    "Sin while": (
        "item",
        [CARRIED, f"while {E} invariant false decreases w do n := {E} od"]
        + [f"while {test} decreases w do n := {E} od" for test in (E, "1", "false", "true")]
        + ["while n < 3 invariant n = 1 decreases n do n := n + 1 od"],
    ),
    "Sin if-error": (
        "item",
        [f"if-error {E} then skip fi"]
        + [f"n := {E}; if-error {word} then n := {E} fi" for word in ("top(n)", "n", "'division-by-zero'", "w")],
    ),
    "Sin call": (
        "item",
        [
            CARRIED,
            "call missing (ref n, n)",
            "call t (ref n, n)",
            routine("proc", call="w ref n, n"),
            routine("proc", "ref a, b as word", call="w ref n, n"),
            routine("proc", call="w"),
            routine("proc"),
            routine("proc", pre="true"),
            routine("proc", pre="true", body="skip"),
            routine("proc", pre="true", body="skip", post="true"),
        ],
    ),
    "Sde (apar)": (
        "item",
        [None, "n := missing(w, w)", "n := t(w, w)", routine("fun", call="w, w"), routine("fun", call="w")]
        + [routine("fun"), routine("fun", pre="true"), routine("fun", pre="true", body="skip")]
        + [routine("fun", pre="true", body="skip", result="1 as t", post=post) for post in ("false", "true")],
    ),
    "pass-in .": (
        "item",
        ["fun f (t as missing) 1 endfun; n := f(unset)", "fun f (t as missing) 1 endfun; n := f(w)"]
        + [f"fun f (t as number with {E}) 1 endfun; n := f(w)", f"fun f (k as number with {E}) 1 endfun; n := f(w)"]
        + [f"fun f (k as number with {yoke}) 1 endfun; n := f(n)" for yoke in (E, "1", "false", "value = k")],
    ),
    "pass-back .": (
        "item",
        [back("call f (ref r)", "k := remove-atr p from k ee", "k := record p <= 'w' ee")]
        + [back("call f (ref any)", "k := record p <= 1 ee", "k := remove-atr p from k ee", "k := record p <= 'w' ee")]
        + ["proc f (ref k as number) k := 1 end proc; call f (ref odd)"]
        + [back("call f (ref r)", f"k.(p) := {number}") for number in (2, 1)],
    ),
    "export return": (
        "item",
        [
            routine("fun", pre="true", body="skip", result=result)
            for result in (
                f"{E} as missing",
                "1 as missing",
                f"1 as word with {E}",
                f"1 as t with {E}",
                "1 as t with 1",
                "1 as t with false",
                "1 as t with true",
            )
        ],
    ),
    "Sin assert": ("item", [CARRIED, *claim("assert {}")]),
    "check [pre": ("item", claim(routine("proc", pre="{}"))),
    "check [post": ("item", claim(routine("proc", pre="true", body="skip", post="{}"))),
    "check [invariant": ("item", claim("while false invariant {} do skip od")),
    "check [decreases": (
        "item",
        [f"while n < 3 decreases {measures} do n := n + 1 od" for measures in (f"{E}, w", f"w, {E}", "n", "9 - n")],
    ),
}


def clause_for(key):
    function, _, mark = key.partition(" ")
    (clause,) = [each for each in all_clauses() if each.function == function and mark in each.head]
    return clause


def reason_in(clause, sort, text, *, is_carried=False):
    after = f"let lists be list-of number ee tel; let arrays be array-of number ee tel; {STATE};"
    after += "lists := list [1, 0]; arrays := array [1, 0]"
    on = "1" if sort == "transfer" else None
    if is_carried and on:
        on = E
    elif is_carried:
        after += f"; n := {E}"
    tree = derive(text, sort.removesuffix(" alone"), after, on, depth=2)
    found = [node for node in nodes(tree) if (node.function, node.clause) == (clause.function, clause.name)]
    return found[-1 if clause.name == "decreases" else 0].reason


@pytest.mark.parametrize("key", LADDERS)
def test_each_line_decides_before_the_later_ones(key):
    clause = clause_for(key)
    sort, rungs = LADDERS[key]
    lines = [line.text for line in clause.lines if line.guard]
    assert len(rungs) == len(lines)
    reasons = [
        reason_in(clause, sort, rungs[1], is_carried=True) if rung == CARRIED else reason_in(clause, sort, rung)
        for rung in rungs
        if rung is not None
    ]
    assert reasons == lines[len(lines) - len(reasons) :]


def test_a_call_and_old_pass_the_error_of_their_state_on():
    for text, name in (("f(n)", "function-call"), ("old(n)", "old")):
        tree = derive(text, "condition", f"{STATE}; n := {E}")
        assert (tree.clause, tree.reason) == (name, "is-error.sta ➜ error.sta")


def test_each_clause_has_a_ladder_or_is_an_operation():
    operations = {clause for clause in all_clauses() if any("(dat-i, bod-i)" in line.result for line in clause.lines)}
    assert {clause_for(key) for key in LADDERS} == set(all_clauses()) - operations


def test_every_place_of_a_program_with_every_construct_has_a_clause_of_the_manual():
    parsed = parse(PROGRAM)
    found = {clause_at(parsed.root, token.start, token.end)[0] for token in parsed.tokens[:-1]}
    assert len(found) > 50 and found <= set(all_clauses())


@pytest.mark.parametrize(
    ("marked", "phrase", "name"),
    [
        ("x := 1 ⟦+⟧ 2 * 3", "1 + 2 * 3", "+"),
        ("x := ⟦(1 + 2)⟧ * 3", "1 + 2", "+"),
        ("x := ⟦1 + 2⟧ + 3", "1 + 2", "+"),
        ("x := y⟦⟧; skip", "y", "variable"),
        ("⟦ x := y; ⟧ skip", "x := y", ":="),
        ("skip; ⟦skip; x :⟧= y; skip", "skip; x := y", ";"),
        ("let x be number with value ⟦>⟧ 0 tel", "value > 0", ">"),
        ("while true ⟦invariant⟧ true do skip od", "invariant true", "invariant"),
        ("fun abs (x as number) x endfun; y := ⟦abs⟧(y)", "abs(y)", "function-call"),
    ],
)
def test_a_span_means_the_smallest_phrase_around_it(marked, phrase, name):
    marked = program(marked)
    text = marked.replace("⟦", "").replace("⟧", "")
    clause, start, end = clause_at(parse(text).root, marked.index("⟦"), marked.index("⟧") - 1)
    assert (text[start:end], clause.name) == (phrase, name)


def test_the_manual_is_made_from_the_clauses_and_has_every_line():
    page = (ROOT / "docs" / "semantics.md").read_text(encoding="utf-8")
    assert page == manual_page()
    assert [
        line.text for clause in all_clauses() for line in clause.lines if line.guard and line.text not in page
    ] == []


def test_each_clause_cites_the_paper_or_says_that_it_is_ours():
    marks = ("§", "ruling", "addition")
    assert [clause.head for clause in all_clauses() if not any(mark in clause.source for mark in marks)] == []


def test_each_notion_is_used():
    text = "\n".join(line.text for clause in all_clauses() for line in clause.lines)
    assert [notion.notation for notion in NOTIONS if notion.mark not in text] == []


def test_every_keyword_operator_and_domain_is_explained():
    names = [*ROLES, *INFIX_OPERATORS, ":=", ";", "≤", "old", "result", "integer", *DOMAINS, *explainable_names()]
    assert [name for name in names if not explanation(name)] == []
    assert explanation("dae-1") is None
