"""Moving a run: steps, breakpoints of each kind, and errors."""

SUMS = """fun double (n as number) n + n endfun;
proc add (val n as number ref total as number)
  let twice be number tel;
  twice := double(n);
  total := total + twice
end proc;
let i, total be number tel;
# Line 9.
i := 0; total := 0;
while i < 5 do
  i := i +
    1;
  call add (val i ref total)
od"""
FAILING = """fun share (n as number) 12 / n endfun;
let n, x be number tel;
n := 0;
x := share(n);
if-error 'division' glue '-by-zero' then x := 1 fi;
x := share(n);
if-error 'overflow' then skip fi"""


def test_steps_in_over_out_and_back(client, start):
    assert start(SUMS, stopOnEntry=True) == ("entry", 10)
    assert client.values() == {"i": "Ω (no value yet)", "total": "Ω (no value yet)"}
    assert [client.move("next")[1] for _ in range(7)] == [10, 11, 12, 14, 11, 12, 14]
    assert [client.move("stepIn")[1] for _ in range(2)] == [5, 2]
    assert [(each["name"], each["line"]) for each in client.frames()] == [
        ("double", 2),
        ("add", 5),
        ("main program", 14),
    ]
    assert [client.move("stepOut") for _ in range(2)] == [("step", 6), ("step", 11)]
    assert client.values() == {"i": "2", "total": "6"}
    assert [client.move("stepBack")[1] for _ in range(4)] == [6, 2, 5, 14]
    assert client.values() == {"i": "2", "total": "2"}
    assert client.move("reverseContinue") == client.move("stepBack") == ("entry", 10)
    assert (client.move("continue"), client.printed("stdout")) == (0, "i = 5\ntotal = 30\n")


def test_breakpoints_move_to_an_instruction(client, start):
    assert start(SUMS, 3, 9, 13, 15, {"line": 10, "column": 10}) == ("breakpoint", 10)
    assert [(each["verified"], each.get("line")) for each in client.placed] == [
        *[(True, line) for line in (5, 10, 12)],
        (False, 15),
        (True, 10),
    ]
    assert client.stop["hitBreakpointIds"] == [client.placed[1]["id"]]
    assert [client.move("continue")[1] for _ in range(4)] == [10, 12, 5, 12]


def test_a_line_stops_once_in_each_pass_and_in_either_branch(client, start):
    items = "let x be number tel;\nx := 1; x := 2;\nif x = 1\nthen x := 3 else x := 4 fi"
    assert [start(items, 3, 5), client.move("continue"), client.move("continue")] == [
        ("breakpoint", 3),
        ("breakpoint", 5),
        0,
    ]


def test_conditions_and_hit_counts_hold_in_both_directions(client, start):
    assert start(SUMS, {"line": 6, "condition": "n > 1", "hitCondition": "% 2"}) == ("breakpoint", 6)
    seen = [client.values()["n"]]
    for command in ("continue", "reverseContinue", "continue"):
        client.move(command)
        seen.append(client.values()["n"])
    assert seen == ["3", "5", "3", "5"]
    assert [client.move("reverseContinue")[0] for _ in range(2)] == ["breakpoint", "entry"]
    assert (client.move("continue"), client.values()["n"]) == (("breakpoint", 6), "3")


def test_log_messages_do_not_stop(client, start):
    assert start(SUMS, {"line": 14, "logMessage": "{i}: {double(i + 1)} {'}'} {j}", "hitCondition": ">= 4"}) == 0
    unknown = "<identifier-not-declared: `j` is not declared>"
    assert client.printed("console") == f"4: 10 }} {unknown}\n5: 12 }} {unknown}\n"


def test_a_faulty_breakpoint_says_why(client, start):
    faulty = [{"line": 10, "condition": "i >"}, {"line": 10, "hitCondition": "% 0"}, {"line": 10, "logMessage": "{+}"}]
    assert start(SUMS, *faulty, {"line": 12, "condition": "i + 1"}) == ("breakpoint", 12)
    beginnings = ["in the condition: an expression is missing", "write a hit count as `3`", "in `{+}`: "]
    for placed, beginning in zip(client.placed[:3], beginnings, strict=True):
        assert not placed["verified"] and placed["message"].startswith(beginning)
    assert "`i + 1` failed: it gives a number" in client.printed("stderr")


def test_function_breakpoints(client, start):
    start(SUMS, stopOnEntry=True)
    asked = [{"name": "add", "condition": "n = 4"}, {"name": "double", "hitCondition": "5"}, {"name": "nothing"}]
    placed = client.ask("setFunctionBreakpoints", breakpoints=asked)["breakpoints"]
    assert [each["verified"] for each in placed] == [True, True, False]
    assert [client.move("continue") for _ in range(3)] == [("function breakpoint", 5), ("function breakpoint", 2), 0]


def test_a_data_breakpoint_watches_one_variable_of_one_call(client, start):
    start(SUMS, 11)
    client.ask("setBreakpoints", source=client.frames()[0]["source"], breakpoints=[])
    info = client.ask("dataBreakpointInfo", name="total", variablesReference=client.scopes()[0]["variablesReference"])
    assert client.ask("dataBreakpointInfo", name="add")["dataId"] is None
    client.ask("setDataBreakpoints", breakpoints=[{"dataId": info["dataId"]}])
    for command, change in (("continue", "0 → 2"), ("continue", "2 → 6"), ("reverseContinue", "0 → 2")):
        assert (client.move(command), client.stop["text"]) == (("data breakpoint", 11), f"total: {change}")


def test_a_change_by_the_last_instruction_is_seen(client, start):
    start("let x be number tel;\nx := 1;\nx := 1;\nx := 2", 4)
    client.ask("setDataBreakpoints", breakpoints=[{"dataId": client.ask("dataBreakpointInfo", name="x")["dataId"]}])
    assert (client.move("continue"), client.values()) == (("data breakpoint", 6), {"x": "2"})
    assert [client.move("stepBack"), client.move("next"), client.move("next")] == [
        ("step", 5),
        ("data breakpoint", 6),
        0,
    ]


def test_an_uncaught_error_stops_where_it_is_raised(client, start):
    assert start(FAILING) == ("exception", 2)
    assert [(each["line"], each["column"]) for each in client.frames()] == [(2, 30), (7, 6)]
    info = client.ask("exceptionInfo", threadId=1)
    assert [info[key] for key in ("exceptionId", "description", "breakMode")] == [
        "division-by-zero",
        "12 is divided by zero",
        "unhandled",
    ]
    assert [client.move("stepBack") for _ in range(2)] == [("step", 2), ("step", 7)]
    assert [client.move("continue"), client.move("next")] == [("exception", 2), ("step", 8)]
    assert client.inside(client.scopes()[1])["error register"]["value"] == "'division-by-zero'"
    assert client.move("continue") == 1
    assert "error[division-by-zero]" in client.printed("stderr") and "in this call of `share`" in client.printed(
        "stderr"
    )


def test_all_errors_or_none(client, start):
    assert start(FAILING, filters=["all"]) == ("exception", 2)
    assert client.ask("exceptionInfo", threadId=1)["breakMode"] == "always"
    client.move("continue")
    assert (client.move("reverseContinue"), client.frames()[1]["line"]) == (("exception", 2), 5)
    client.ask("setExceptionBreakpoints", filters=[])
    assert client.move("continue") == 1


def test_an_error_that_another_replaces_is_uncaught(client, start):
    items = (
        "let x be number tel;\nx := 1 / 0;\nif-error x then skip fi;\nif-error 'uninitialized-variable' then skip fi"
    )
    assert [start(items), client.move("continue")] == [("exception", 3), 0]


def test_an_error_in_a_declaration(client, start):
    assert start("let x be number tel;\nlet y be unknown tel;\nskip") == ("exception", 3)
    assert (list(client.values()), client.move("stepBack"), client.move("continue")) == (["x"], ("entry", 3), 1)


def test_endless_recursion_stops_with_its_stack(client, start):
    assert start("fun f (n as number) f(n) endfun;\nlet x be number tel;\nx := 1;\nx := f(x)") == ("exception", 2)
    assert client.ask("exceptionInfo", threadId=1)["exceptionId"] == "limit-exceeded"
    trace = client.ask("stackTrace", threadId=1, startFrame=49_999, levels=20)
    assert (trace["totalFrames"], [each["name"] for each in trace["stackFrames"]]) == (50_001, ["f", "main program"])
    assert [client.move("stepBack"), client.move("continue")[0], client.move("continue")] == [
        ("step", 2),
        "exception",
        3,
    ]


def test_pause_in_an_endless_loop(client, start, path):
    start("let i be number tel;\ni := 0;\nwhile true do\ni := i + 1\nod", stopOnEntry=True)
    client.ask("continue", threadId=1)
    assert client.refusal("stackTrace", threadId=1) == "notStopped"
    assert client.move("pause")[0] == "pause"
    count = int(client.values()["i"])
    client.move("stepBack")
    client.move("stepBack")
    assert int(client.values()["i"]) == count - 1
    client.ask("continue", threadId=1)
    assert client.move("setBreakpoints", source={"path": str(path)}, breakpoints=[{"line": 5}]) == ("breakpoint", 5)


def test_pause_within_one_long_step(client, start):
    doubled = "array [" * 60 + "1" + "]" * 60
    nested = "".join(f"fun f{n} () f{n - 1}() and f{n - 1}() endfun; " for n in range(1, 60))
    start(f"fun f0 () {doubled} = {doubled} endfun; {nested}\nlet b be boolean tel;\nb := f59()", stopOnEntry=True)
    client.ask("next", threadId=1)
    assert client.move("pause") == ("pause", 2)
