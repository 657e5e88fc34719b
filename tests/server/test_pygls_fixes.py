"""Each fix of `lingua_ls.pygls_fixes`: what a stock pygls server does, beside what ours does.

If the stock side of a test fails after an upgrade of pygls, that fix can probably go.
"""

import json
import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from support import program
from support.wire import SERVER, URI, Wire, framed, position, span

STOCK = [sys.executable, str(Path(__file__).with_name("stock_server.py"))]
NOISY = """
import lingua_core.ide, lingua_ls.main
lingua_core.ide.folding_ranges = lambda parsed: print("noise", flush=True) or []
lingua_ls.main.main()
"""
DOCUMENT = {"textDocument": {"uri": URI}}
HOVER = DOCUMENT | {"position": position(0, 0)}
NO_ANSWER = "no answer"


@contextmanager
def servers(**options):
    with ExitStack() as stack:
        commands = STOCK, [sys.executable, "-c", NOISY]
        yield [stack.enter_context(Wire(each, **{"stderr": subprocess.DEVNULL, **options})) for each in commands]


@pytest.fixture
def fresh():
    with servers() as pair:
        yield pair


@pytest.fixture(scope="module")
def started():
    with servers() as pair:
        for wire in pair:
            wire.offered = wire.start()
        yield pair


def outcome(wire, data):
    """The id and the error code of the answer."""
    wire.write(data if isinstance(data, bytes) else framed(data))
    answers = [message for message in [*wire.so_far(), *wire.so_far()] if "method" not in message]
    return (answers[0]["id"], answers[0].get("error", {}).get("code")) if answers else NO_ANSWER


def request(method, params=None):
    return {"id": 70_000, "method": method} | ({} if params is None else {"params": params})


def words_of(wire, uri=URI):
    answer = wire.ask("lingua/concreteSyntax", {"textDocument": {"uri": uri}})
    return " ".join((answer.get("result") or "").split())


GOOD = json.dumps({"jsonrpc": "2.0", **request("textDocument/hover", HOVER)}).encode()
ACTIONS = DOCUMENT | {"range": span((0, 0)), "context": {"diagnostics": [{"severity": 9}], "triggerKind": 9}}
ANSWERS = {
    "bad JSON": (framed(b"{not json"), NO_ANSWER, (None, -32700)),
    "bad UTF-8": (framed(b'"\xff"'), NO_ANSWER, (None, -32700)),
    "no length": (b"Content-Type: text\r\n\r\n", NO_ANSWER, (None, -32700)),
    "no object": (framed(b"[1]"), NO_ANSWER, (None, -32600)),
    "no version": (framed(b'{"id": 70, "method": "shutdown"}'), NO_ANSWER, (70, -32600)),
    "bad id": ({"id": [], "method": "no/such"}, NO_ANSWER, (None, -32600)),
    "unknown method": (request("no/such"), NO_ANSWER, (70_000, -32601)),
    "a notification with an id": (request("textDocument/didOpen", {}), NO_ANSWER, (70_000, -32601)),
    "bad parameters": (request("textDocument/hover", {"position": "here"}), NO_ANSWER, (70_000, -32602)),
    "no parameters": (request("textDocument/hover"), NO_ANSWER, (70_000, -32602)),
    "a negative position": (
        request("textDocument/hover", DOCUMENT | {"position": position(-1, 0)}),
        NO_ANSWER,
        (70_000, -32602),
    ),
    "a huge position": (
        request("textDocument/hover", DOCUMENT | {"position": position(0, 2**53)}),
        NO_ANSWER,
        (70_000, None),
    ),
    "a newer context": (request("textDocument/codeAction", ACTIONS), NO_ANSWER, (70_000, None)),
    "a command without arguments": (
        request("workspace/executeCommand", {"command": "lingua.runProgram"}),
        (70_000, -32603),
        (70_000, -32602),
    ),
    "a second initialize": (request("initialize", {"capabilities": {}}), (70_000, None), (70_000, -32600)),
}


@pytest.mark.parametrize("case", ANSWERS)
def test_every_request_is_answered(started, case):
    message, *expected = ANSWERS[case]
    assert [outcome(wire, message) for wire in started] == expected


def test_a_header_in_small_letters(started):
    data = b"content-length:%d\r\n\r\n%s\r\n" % (len(GOOD), GOOD)
    assert [outcome(wire, data) for wire in started] == [NO_ANSWER, (70_000, None)]


def test_nothing_but_the_length_stands_before_a_message(started):
    for wire in started:
        wire.open(program("skip"))
        wire.about("foldingRange")
    stock, ours = (set(wire.other_lines) for wire in started)
    assert (stock, ours) == ({b"Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n", b"noise\n"}, set())


@pytest.mark.parametrize("end", ["\x0c", "\x0b", "\x85", "\u2028"])
def test_only_lf_and_cr_end_a_line(started, end):
    for wire in started:
        wire.open(f"begin-program #{end}\na := 1\nend-program")
        wire.change(2, {"range": span((1, 5), (1, 6)), "text": "2"})
    assert ["a := 2" in words_of(wire) for wire in started] == [False, True]


@pytest.mark.parametrize(("line", "column"), [("b := 1", 7), ("a := '😀'; b := 1", 18)])
def test_a_column_past_the_end_means_the_end_of_its_line(started, line, column):
    for wire in started:
        wire.open(program(line))
        wire.change(2, {"range": span((1, column)), "text": "0"})
    assert ["b := 10" in words_of(wire) for wire in started] == [False, True]


def test_a_document_without_language_and_version_is_taken(started):
    for wire in started:
        wire.notify("textDocument/didOpen", {"textDocument": {"uri": "untitled:bare", "text": program("skip")}})
    assert [words_of(wire, "untitled:bare") for wire in started] == ["", "begin-program skip end-program"]


def test_null_is_no_text(started):
    for wire in started:
        wire.open(program("skip"))
        wire.change(2, {"text": None})
    assert [words_of(wire) for wire in started] == ["None", ""]


@pytest.mark.parametrize("scheme", ["untitled", "git"])
def test_a_document_that_is_not_open_is_not_read_from_disk(started, tmp_path, scheme):
    (tmp_path / "a.lingua").write_text("secret")
    assert [words_of(wire, f"{scheme}:{tmp_path}/a.lingua") for wire in started] == ["secret", ""]
    assert started[1].pulled(f"{scheme}:{tmp_path}/a.lingua") == []


def test_the_active_parameter_is_never_null(started):
    for wire in started:
        wire.open(program("fun f () 1 endfun; let x be number tel;\nx := f()"))
    answers = [json.dumps(wire.about("signatureHelp", position=position(2, 7))) for wire in started]
    assert all("f ()" in answer for answer in answers)
    assert [answer.count("null") for answer in answers] == [2, 0]


def test_only_what_the_client_knows_is_offered(started):
    offers = [("diagnosticProvider" in wire.offered, wire.offered["codeActionProvider"] is True) for wire in started]
    assert offers == [(True, False), (False, True)]


def test_a_cancelled_command_stops(started):
    command = {"command": "lingua.runProgram", "arguments": [URI]}
    shown = []
    for wire in started:
        wire.open(program("let i be number tel; i := 0; while i < 50000 do i := i + 1 od"))
        wire.so_far()
        wire.send(request("workspace/executeCommand", command), {"method": "$/cancelRequest", "params": {"id": 70_000}})
        assert wire.answer(70_000)["error"]["code"] == -32800
        wire.execute(command)
        shown.append([message["method"] for message in wire.so_far()].count("window/showMessage"))
    assert shown == [2, 1]


def test_the_order_of_a_conversation(fresh):
    strange = {"general": {"positionEncodings": ["utf-7"]}, "textDocument": {"hover": {"contentFormat": ["braille"]}}}
    hover = request("textDocument/hover", HOVER)
    assert [outcome(wire, hover) for wire in fresh] == [(70_000, None), (70_000, -32002)]
    initialize = request("initialize", {"capabilities": strange, "trace": "shouting"})
    assert [outcome(wire, initialize) for wire in fresh] == [NO_ANSWER, (70_000, None)]
    for wire in fresh:
        assert wire.ask("shutdown")["result"] is None
        wire.send(hover, {"method": "exit"})
    assert [[each["error"]["code"] for each in wire.to_the_end()] for wire in fresh] == [[], [-32600]]
    assert [wire.process.returncode for wire in fresh] == [0, 0]


def test_exit_without_shutdown_is_a_failure_and_a_refusal_is_no_fault(tmp_path):
    with (tmp_path / "log").open("w") as log, servers(stderr=log) as pair:
        seen = []
        for wire in reversed(pair):
            wire.start()
            wire.open(program("skip"))
            assert wire.ask("textDocument/prepareRename", HOVER)["error"]["code"] == -32803
            wire.send({"method": "$/cancelRequest", "params": {"id": 1}}, {"method": "exit"})
            seen.insert(0, (wire.process.wait(60), "Traceback" in (tmp_path / "log").read_text()))
    assert seen == [(0, True), (1, False)]


def test_what_is_under_way_at_the_end_of_input_is_answered(fresh):
    for wire in fresh:
        wire.start()
        wire.open(program("skip"))
        wire.send(request("lingua/run", DOCUMENT))
        wire.process.stdin.close()
    assert [any("result" in each for each in wire.to_the_end()) for wire in fresh] == [False, True]


def test_exit_does_not_wait_for_a_busy_thread(fresh):
    for wire, method in zip(fresh, ("workspace/symbol", "lingua/run"), strict=True):
        wire.start()
        wire.open(program("let i be number tel; i := 0; while i >= 0 do i := i + 1 od"))
        wire.send(request(method, DOCUMENT | {"query": ""}))
        wire.so_far()
        wire.notify("exit", None)
    assert fresh[1].process.wait(60) == 1
    assert fresh[0].process.poll() is None


def test_deep_nesting_does_not_crash_the_server(fresh):
    stock, ours = fresh
    assert outcome(ours, framed(b"[" * 900_000)) == (None, -32700)
    if sys.version_info < (3, 12) and os.name == "posix":  # later ones guard the C stack themselves
        stock.send(b"[" * 900_000)
        assert stock.process.wait(60) < 0


def test_the_server_outlives_no_client():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor, servers() as pair:
        for wire in pair:
            wire.start(processId=editor.pid)
        editor.communicate(b"\n")
        assert pair[1].process.wait(60) == 1
        assert pair[0].ask("textDocument/hover", HOVER)["result"] is None


def test_a_client_whose_process_was_never_in_sight_keeps_its_server(wire):
    with subprocess.Popen([sys.executable, "-c", ""]) as elsewhere:
        pass
    wire.start(processId=elsewhere.pid)
    with pytest.raises(subprocess.TimeoutExpired):
        wire.process.wait(1.5)  # three rounds of the watchdog
    assert wire.ask("textDocument/hover", HOVER)["result"] is None


def test_the_flags_that_clients_append():
    flags = ["--stdio", f"--clientProcessId={os.getpid()}"]
    runs = [subprocess.run([*each, *flags], input=b"", capture_output=True, timeout=60) for each in (STOCK, SERVER)]
    assert [run.returncode for run in runs] == [2, 0]
