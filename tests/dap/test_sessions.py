"""The start and the end of a session, clients' conventions, and bad input."""

import pytest

from support import program

ENDLESS = "while true do skip od"
HALF = "fun half (n as number with value >= 0)\n  n / 2\nendfun;\nlet x be number tel;\nx := 1 / 0"


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        (None, {}, "my program.lingua: no such file or directory"),
        ("x := {", {}, "my program.lingua:2:"),
        ("skip", {"call": "half"}, "in `call`: syntax-error: write a call"),
        ("skip", {"program": None}, "`program` is missing"),
        ("skip", {"program": "."}, "this is not a file"),
        ("skip", {"program": "a\0b"}, "this is not a file"),
        ("skip", {"stopOnEntry": "yes"}, "`stopOnEntry` must be true or false"),
        ("skip", {"encoding": "hex"}, "`hex` is no text encoding"),
    ],
)
def test_a_launch_that_cannot_work_says_why(client, path, text, arguments, message):
    if text:
        path.write_text(program(text))
    response = client.request("launch", **{"program": str(path), **arguments})
    assert not response["success"] and message in response["message"] and response["body"]["error"]["showUser"]


def test_malformed_messages_are_answered_and_the_session_goes_on(client):
    bodies = [b"{", b"[1]", b"\xff", b"[" * 100_000, b'{"seq": "1", "type": "request", "command": "threads"}']
    for body in bodies:
        client.write_body(body)
    client.write(b"Content-Length: many\r\n\r\n")
    for _ in range(len(bodies) + 1):
        assert "not understood" in client.take(lambda message: message.get("request_seq") == 0)["message"]
    assert "not supported" in client.refusal("goto")
    assert client.refusal("next", threadId=1) == "no program is stopped"
    assert client.refusal("setBreakpoints", source=[1]) == "`source` must be an object"
    assert client.ask("threads") == {"threads": [{"id": 1, "name": "Lingua"}]}


def test_one_call(client, start):
    assert start(HALF, 2, call="half(2 + 3)") == ("breakpoint", 3)
    assert ([each["name"] for each in client.frames()], client.values()) == (["half"], {"n": "5"})
    assert (client.move("stepOut"), client.printed("stdout")) == (0, "2.5\nbody: number, or ('number')\n")


def test_a_fault_in_the_call_itself_stops_at_what_it_calls(client, start):
    assert start(HALF, call="half(-1)") == ("exception", 2)
    assert client.frames()[0]["name"] == "half(-1)"
    assert client.move("continue") == 1 and "the value is -1, not >= 0" in client.printed("stderr")


def test_no_debug_never_stops(client, start):
    assert start(HALF, 6, noDebug=True, stopOnEntry=True) == 1
    assert (client.printed("stdout"), client.printed("console")) == (
        "x = Ω\n",
        "(Ω: declared, but never given a value)\n",
    )


def test_an_empty_file_ends_at_once(client):
    client.ask("launch", program="untitled:Untitled-1", text="", stopOnEntry=True)
    assert client.move("configurationDone") == 0


@pytest.mark.parametrize(
    "client", [{"linesStartAt1": False, "columnsStartAt1": False, "pathFormat": "uri"}], indirect=True
)
def test_lines_from_0_uris_and_utf_16(client, path):
    path.write_bytes("\ufeffbegin-program\r\nlet w be word tel;\r\nw := '😀'; w := 'b'\r\nend-program".encode())
    source = {"path": path.as_uri()}
    found = client.ask("breakpointLocations", source=source, line=2)["breakpoints"]
    assert found == [{"line": 2, "column": 0}, {"line": 2, "column": 11}]
    assert client.ask("setBreakpoints", source=source, breakpoints=found[1:])["breakpoints"][0]["verified"]
    client.ask("launch", program=path.as_uri())
    assert client.move("configurationDone") == ("breakpoint", 2)
    frame = client.frames()[0]
    assert (frame["column"], frame["endColumn"], frame["source"]["path"]) == (11, 19, path.as_uri())


def test_breakpoints_may_come_first_and_follow_unsaved_text(client, path):
    source = {"path": str(path)}
    assert client.ask("setBreakpoints", source=source, lines=[2])["breakpoints"][0]["reason"] == "pending"
    client.ask("configurationDone")
    assert client.move("launch", program=str(path), text=program("\n\nskip")) == ("breakpoint", 4)
    assert client.event("breakpoint")["breakpoint"] == {"id": 1, "verified": True, "line": 4}
    other = client.ask("setBreakpoints", source={"path": "other.lingua"}, breakpoints=[{"line": 4}])["breakpoints"]
    assert not other[0]["verified"]
    assert client.move("restart", arguments={"program": str(path), "text": program("\nskip")}) == ("breakpoint", 3)


def test_restart_reads_the_file_again_even_while_running(client, start, path):
    start(ENDLESS, stopOnEntry=True)
    client.ask("continue", threadId=1)
    path.write_text(program("\nskip"))
    assert client.move("restart") == ("entry", 3)
    path.write_text(program("skip skip"))
    assert "syntax-error" in client.refusal("restart")
    client.event("terminated")


@pytest.mark.parametrize("command", ["terminate", "disconnect", None])
def test_the_adapter_ends_with_its_client_while_running(client, start, command):
    start(ENDLESS, stopOnEntry=True)
    client.ask("continue", threadId=1)
    if command:
        client.ask(command)
        client.event("terminated")
    if command != "disconnect":
        client.process.stdin.close()
    assert client.process.wait(60) == 0


@pytest.mark.parametrize("client", [{"supportsVariableType": False}], indirect=True)
def test_only_what_a_client_can_use_is_offered_to_it(client, start):
    start(HALF, 6)
    assert "type" not in client.inside(client.scopes()[0])["x"]
    assert "supportsRestartRequest" not in client.capabilities  # so that it sends its breakpoints again
