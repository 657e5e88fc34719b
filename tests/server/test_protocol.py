"""The protocol's edges, over real standard input and output."""

import subprocess
import sys
from io import BytesIO

import pytest

from support import program
from support.wire import PULLING, SERVER, URI, Wire, framed, position, read_all, span

ENDLESS = program("let i be number tel; i := 0; while i >= 0 do i := i + 1 od")
FAILS_LATE = program("let i be number with value < 20000 tel; i := 0; while true do i := i + 1 od")
HUGE_BUDGET = {"trialSteps": 10**12}
LARGE = program("let x be number tel;\n" + "x := 1;\n" * 9000 + "x := 1")
BREAK = {"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"range": span((2, 5)), "text": "y"}]}
HOVER = {"textDocument": {"uri": URI}, "position": position(0, 0)}


@pytest.mark.parametrize("ending", ["exit", "end of input", "processId", "--clientProcessId"])
def test_the_server_ends_with_its_client_in_the_middle_of_a_trial_run(ending):
    editor = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE, stderr=subprocess.DEVNULL)
    flags = [f"--clientProcessId={editor.pid}"] if ending == "--clientProcessId" else []
    with editor, Wire([*SERVER, *flags]) as wire:
        wire.start(initializationOptions=HUGE_BUDGET, processId=editor.pid if ending == "processId" else None)
        wire.open(ENDLESS)
        assert wire.codes() == []
        assert wire.about("hover", position=position(1, 4))
        if ending == "exit":
            wire.notify("exit", None)
        elif ending == "end of input":
            wire.process.stdin.close()
        else:
            editor.kill()
        assert wire.process.wait(30) == (ending != "end of input")


@pytest.mark.parametrize(("encoding", "width"), [("utf-8", 4), ("utf-16", 2), ("utf-32", 1)])
def test_positions_after_an_emoji(wire, encoding, width):
    literal_actions = {"codeAction": {"codeActionLiteralSupport": {}}}
    assert (
        wire.start({"general": {"positionEncodings": [encoding]}, "textDocument": literal_actions})["positionEncoding"]
        == encoding
    )
    wire.open(program("let word1 be word tel;\nword1 := '😀' glue word1"))
    column = len("word1 := '' glue ") + width
    place = span((2, column), (2, column + 5))
    assert [item["range"] for item in wire.published()["diagnostics"]] == [place]
    assert wire.about("rename", position=place["start"], newName="w")["changes"][URI][-1]["range"] == place
    wire.change(2, {"range": span((2, column + 4), (2, column + 5)), "text": "2"})
    actions = wire.about("codeAction", range=place, context={"diagnostics": []})
    assert actions[0]["edit"]["changes"][URI] == [{"range": place, "newText": "word1"}]


def text_of(wire):
    return wire.ask("lingua/concreteSyntax", {"textDocument": {"uri": URI}})["result"]


@pytest.fixture(scope="module")
def shared_wire():
    with Wire() as wire:
        wire.start()
        yield wire


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_edits_land_where_the_client_means(shared_wire, end):
    wire = shared_wire
    wire.open(f"begin-program # \x0c\x0b\x85\u2028{end}a := 1;\rb := 2{end}")
    wire.change(
        2,
        {"range": span((1, 99)), "text": " c := 3;"},
        {"range": span((2, 5), (2, 2**53)), "text": "4"},
        {"range": span((50, 0)), "text": "end-program"},
    )
    assert text_of(wire).split()[2:] == "a := 1; c := 3; b := 4 end-program".split()
    wire.change(
        3, {"range": span((1, 0)), "text": "junk"}, {"text": program("a := 1")}, {"range": span((1, 6)), "text": "0"}
    )
    assert text_of(wire) == program("  a := 10")
    assert wire.about("hover", position=position(1, 99))["range"] == span((1, 5), (1, 7))
    assert wire.about("hover", position=position(99, 0)) is None


def test_a_change_that_cannot_be_read_never_passes_for_a_clean_file(wire):
    wire.start(PULLING)
    wire.open(program("skip"))
    wire.change(2, {"range": {"start": "here"}, "text": "x"})
    assert [item["code"] for item in wire.pulled()] == ["internal-error"]
    wire.change(3, {"text": program("skip")})
    assert wire.pulled() == []


@pytest.mark.parametrize(
    ("opened", "asked"),
    [("file:///c%3A/a%20b/%C5%BC.lingua", "file:///C:/a b/ż.lingua"), ("untitled:Untitled-1", "untitled:Untitled-1")],
)
def test_answers_use_the_clients_own_spelling(wire, opened, asked):
    wire.start()
    wire.open(program("let x be word tel;\nx := 1"), opened)
    assert wire.published()["uri"] == opened
    assert wire.about("definition", asked, position=position(2, 0))[0]["uri"] == asked


def test_diagnostics_carry_the_version_and_stay_until_the_buffer_is_closed(wire):
    wire.start()
    wire.open("x")
    assert wire.published()["version"] == 1
    wire.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": URI, "type": 3}]})  # deleted
    wire.notify("workspace/didDeleteFiles", {"files": [{"uri": URI}]})
    assert wire.so_far() == []
    wire.notify("textDocument/didClose", {"textDocument": {"uri": URI}})
    assert wire.published() == {"uri": URI, "diagnostics": []}


def test_a_burst_of_changes_drops_stale_work(wire):
    wire.start()
    wire.open(LARGE)
    changes = [
        {"textDocument": {"uri": URI, "version": version}, "contentChanges": [{"range": span((2, 5)), "text": "y"}]}
        for version in range(2, 202)
    ]
    wire.send(*({"method": "textDocument/didChange", "params": change} for change in changes))
    versions = [wire.published()["version"]]
    while versions[-1] < 201:
        versions.append(wire.published()["version"])
    assert versions == sorted(versions) and len(versions) < 20


@pytest.mark.parametrize("is_large", [False, True])
def test_what_an_edit_does_to_the_requests_before_it(wire, is_large):
    wire.start(PULLING)
    wire.open(LARGE if is_large else program("let x be number tel;\nx := 1"))
    methods = ["textDocument/semanticTokens/full", "textDocument/diagnostic", "lingua/run"]
    wire.send(
        *({"id": method, "method": method, "params": HOVER} for method in methods),
        {"method": "textDocument/didChange", "params": BREAK},
    )
    tokens, pulled, run = map(wire.answer, methods)
    assert tokens["error"]["code"] == -32801 if is_large else tokens["result"]["data"]
    assert ("identifier-not-declared" in [item["code"] for item in pulled["result"]["items"]]) == is_large
    assert run["result"] == {"error": None, "output": ["x = 1"]}


ENDLESS_CHECK = """
import lingua_core.checker.analysis as analysis, lingua_ls.main
def analyse(source, poll, stock=analysis.Source.analyse):
    while "endless" in source.document.lines.text:
        poll()
    return stock(source, poll)
analysis.Source.analyse = analyse
lingua_ls.main.main()
"""


def test_a_long_check_holds_up_neither_the_next_key_nor_another_document():
    with Wire([sys.executable, "-c", ENDLESS_CHECK]) as wire:
        wire.start()
        wire.open(program("endless := 1"))
        wire.send({"id": 50, "method": "textDocument/hover", "params": HOVER})
        wire.open(program("skip"), "untitled:other")
        assert wire.published()["uri"] == "untitled:other"
        wire.change(2, {"text": "x"})
        assert wire.answer(50)["error"]["code"] == -32801
        assert wire.codes() == ["syntax-error"]


def test_a_cancelled_request_is_answered(wire):
    wire.start(initializationOptions={"trialSteps": 0})
    wire.open(ENDLESS)
    wire.send({"id": 50, "method": "lingua/run", "params": {"textDocument": {"uri": URI}}})
    assert wire.about("hover", position=position(0, 0))
    wire.notify("$/cancelRequest", {"id": 50})
    assert wire.answer(50)["error"]["code"] == -32800


def test_a_late_error_of_the_trial_run_follows_the_other_diagnostics_and_an_edit_cancels_it(wire):
    wire.start(initializationOptions=HUGE_BUDGET)
    wire.open(ENDLESS)
    assert wire.codes() == []
    wire.change(2, {"text": FAILS_LATE})
    assert [wire.codes(), wire.codes()] == [[], ["yoke-not-satisfied"]]


def test_a_client_that_pulls_is_told_to_ask_again(wire):
    wire.start(PULLING | {"workspace": {"diagnostics": {"refreshSupport": True}}})
    wire.open(FAILS_LATE)
    assert wire.pulled() == []
    wire.heard("workspace/diagnostic/refresh")
    assert [item["code"] for item in wire.pulled()] == ["yoke-not-satisfied"]


@pytest.mark.parametrize("pulls", [False, True])
@pytest.mark.parametrize("goodbye", [[], [{"id": 9, "method": "shutdown"}, {"method": "exit"}]])
def test_a_whole_conversation_piped_in(pulls, goodbye):
    document = {"uri": URI, "languageId": "lingua", "version": 1, "text": FAILS_LATE}
    conversation = [
        {"id": 1, "method": "initialize", "params": {"capabilities": PULLING if pulls else {}}},
        {"method": "textDocument/didOpen", "params": {"textDocument": document}},
        {"id": 2, "method": "textDocument/semanticTokens/full", "params": HOVER},
        *[{"id": 3, "method": "textDocument/diagnostic", "params": HOVER}] * pulls,
        *goodbye,
    ]
    done = subprocess.run(
        SERVER, input=b"".join(map(framed, conversation)), capture_output=True, timeout=60, check=True
    )
    said = list(read_all(BytesIO(done.stdout), []))
    assert sorted(each["id"] for each in said if "result" in each) == [
        each["id"] for each in conversation if "id" in each
    ]
    reports = [
        each["result"]["items"] if pulls else each["params"]["diagnostics"]
        for each in said
        if each.get("id") == (3 if pulls else None)
    ]
    assert [item["code"] for item in reports[-1]] == ["yoke-not-satisfied"]


FAULTY = """
import lingua_core.ide, lingua_ls.main
def fault(*arguments):
    print("noise")
    raise RuntimeError("on purpose")
lingua_core.ide.hover = lingua_core.ide.Report = fault
lingua_ls.main.main()
"""


def test_an_internal_fault_is_logged_and_answered_and_never_passes_for_a_clean_file(tmp_path):
    with (tmp_path / "log").open("w") as log, Wire([sys.executable, "-c", FAULTY], stderr=log) as wire:
        wire.start()
        wire.open(program("skip"))
        assert wire.codes() == ["internal-error"]
        assert wire.ask("textDocument/hover", HOVER)["error"]["code"] == -32603
        assert wire.about("foldingRange")
    assert "RuntimeError: on purpose" in (tmp_path / "log").read_text()


def test_a_client_without_capabilities_gets_the_plain_forms(wire):
    wire.start()
    wire.open(program("let total be number tel;\ntotl := 1;\n"))
    assert wire.about("hover", position=position(1, 5))["contents"]["kind"] == "plaintext"
    assert "location" in wire.about("documentSymbol")[0]
    assert not any(
        "$" in item["textEdit"]["newText"] for item in wire.about("completion", position=position(3, 0))["items"]
    )
    command = wire.about("codeAction", range=span((2, 0)), context={"diagnostics": []})[0]
    assert wire.execute(command)["error"]["message"] == "this editor does not take edits from the server"
    assert "workspace/applyEdit" not in [message["method"] for message in wire.so_far()]


def test_an_action_as_a_command_edits_only_the_text_that_it_was_offered_for(wire):
    wire.start({"workspace": {"applyEdit": True}})
    wire.open(text := program("let total be number tel;\ntotl := 1;\n"))

    def offer():
        return wire.about("codeAction", range=span((2, 0)), context={"diagnostics": []})[0]

    assert "error" not in wire.execute(command := offer())
    assert wire.heard("workspace/applyEdit")["edit"]["changes"][URI][0]["newText"] == "total"
    wire.change(1, {"range": span((0, 0)), "text": "\n"})
    assert wire.execute(command)["error"]["code"] == -32801
    wire.open(text)
    command = offer()
    wire.open("\n" + text)
    assert wire.execute(command)["error"]["code"] == -32801
    assert "workspace/applyEdit" not in [message["method"] for message in wire.so_far()]


def test_a_long_file_is_rewritten_only_when_that_is_chosen(wire):
    wire.start(
        {"textDocument": {"codeAction": {"codeActionLiteralSupport": {}, "resolveSupport": {"properties": ["edit"]}}}}
    )
    wire.open(program("let x be number tel;\n" + "x := 1 + 1;\n" * 500))
    action = wire.about("codeAction", range=span((0, 0)), context={"diagnostics": []})[0]
    assert "edit" not in action
    assert (
        wire.ask("codeAction/resolve", action)["result"]["edit"]["changes"][URI][0]["newText"].count("(1 + 1)") == 500
    )


def test_a_document_past_the_limit_is_refused_until_it_shrinks(wire):
    wire.start()
    wire.open("#" * 8_000_001)
    assert wire.codes() == ["limit-exceeded"]
    assert wire.about("hover", position=position(0, 0)) is None
    wire.change(2, {"range": span((0, 0), (0, 8_000_001)), "text": "x"})
    assert wire.codes() == ["syntax-error"]
