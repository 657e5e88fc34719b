"""Looking at a run at rest."""

import pytest

STATE = """set small as number with value < 10 tes;
fun spin (n as number) let k be number tel; while true do skip od return n as number end fun;
fun half (n as small) n / 2 endfun;
proc show (val n as small)
  skip
end proc;
fun later () 1 endfun;
let n be small tel; let w be word tel; let l be list-of number ee tel;
let r be record-of name as word, marks as array-of number ee ee tel;
let long be array-of number ee tel;
n := 4; l := list [1, 2]; r := record name <= 'Ada', marks <= array [5, 6] ee;
long := array [1]; while length(long) < 2500 do long := add-to-arr long new length(long) + 1 ee od;
call show (val n)"""


def test_variables_have_values_bodies_and_yokes(client, start):
    start(STATE, 14)
    variables = client.inside(client.scopes()[0])
    assert [(name, variables[name]["value"], variables[name]["type"]) for name in "nwl"] == [
        ("n", "4", "number with value < 10"),
        ("w", "Ω (no value yet)", "word"),
        ("l", "list [1, 2]", "list-type number ee"),
    ]
    assert [each["value"] for each in client.inside(variables["l"]).values()] == ["1", "2"]
    mark = client.inside(client.inside(variables["r"])["marks"])["[2]"]
    assert (mark["value"], mark["evaluateName"], client.evaluate(mark["evaluateName"])) == ("6", "r.(marks).[2]", "6")


def test_the_rest_of_the_state_is_what_the_frame_sees(client, start):
    start(STATE, 6)
    rest = client.inside(client.scopes()[1])
    assert {name: each["value"] for name, each in rest.items()} == {
        "types": "small",
        "procedures": "spin, half, show",
        "error register": "'OK'",
    }
    assert client.inside(rest["procedures"])["show"]["value"] == "proc show (val n as small)"
    assert client.inside(client.scopes(1)[1])["procedures"]["value"] == "spin, half, show, later"


@pytest.mark.parametrize("client", [{"supportsVariablePaging": True}], indirect=True)
def test_a_client_asks_for_pages(client, start):
    start(STATE, 14)
    long = client.inside(client.scopes()[0])["long"]
    assert long["indexedVariables"] == len(client.inside(long)) == 2500
    assert list(client.inside(long, filter="indexed", start=2498, count=100)) == ["[2499]", "[2500]"]
    assert client.inside(long, filter="named") == {}


def test_other_clients_are_given_pages(client, start):
    start(STATE, 14)
    pages = client.inside(client.inside(client.scopes()[0])["long"])
    assert len(pages) == 25
    assert [each["value"] for each in client.inside(pages["[101…200]"]).values()] == [*map(str, range(101, 201))]


def test_evaluate_works_in_the_chosen_frame_and_changes_nothing(client, start):
    start(STATE, 6)
    before = client.values(1)
    assert client.evaluate("half(n + 1) + mod(n, 3)") == "3.5"
    assert client.evaluate("l") == "identifier-not-declared: `l` is not declared"
    assert client.evaluate("push 0 on pop(l) ee", 1) == "list [0, 2]"
    assert client.evaluate("change-arr long at 1 by 7 ee.[1]", 1, "repl") == "7"
    assert client.evaluate("w", 1, "hover") == "Ω (no value yet)"
    assert client.evaluate("spin(n)") == "the evaluation was given up: the run took more than 100,000 steps"
    assert "instruction" in client.evaluate("n := 1")
    assert client.evaluate("long", 1, "clipboard").endswith(", 2500]")
    assert client.values(1) == before


def test_references_end_with_their_stop(client, start):
    start(STATE, 14)
    frame = client.frames()[0]
    scope = client.scopes()[0]
    client.move("stepIn")
    assert "not of the present stop" in client.refusal("scopes", frameId=frame["id"])
    assert "not of the present stop" in client.refusal("variables", variablesReference=scope["variablesReference"])


def test_a_phrase_is_derived_in_the_state_of_the_stop(client, start):
    start("let n be number tel;\nn := 3;\nwhile n > 0 do\nn := n - 1\nod", 5)
    client.move("continue")
    phrase = {"frameId": client.frames()[0]["id"], "line": 5, "column": 6, "endLine": 5, "endColumn": 11}
    assert "= (1, ('number'))" in client.ask("derive", **phrase)["text"].splitlines()[4]
    assert client.ask("derive", text="edited since", **phrase) == {}


def test_a_failed_postcondition_stops_at_its_clause(client, start):
    routine = "fun f (n as number)\npost result > old(n);\nn - 1 endfun;"
    assert start(f"{routine}\nlet x be number tel; x := 1; x := f(x)") == ("exception", 3)
    assert client.ask("exceptionInfo", threadId=1)["exceptionId"] == "postcondition-failed"
    assert client.evaluate("for-all k from 1 to n with k = 1 ee") == "true"
