"""The prover's answers in the editor, with the real solver."""

import os
import signal
import subprocess
import sys
from io import BytesIO

import pytest

from support import program
from support.processes import children_of, eventually, is_running, needs_proc
from support.wire import PULLING, SERVER, URI, Wire, framed, position, read_all, span

TEXT = program(
    """\
fun inverse (n as number) 1 / n endfun;
proc count (val n as integer ref i as integer)
  i := 0;
  while i < n do i := i + 1 od
end proc"""
)
EDITOR = {
    "workspace": {"codeLens": {"refreshSupport": True}},
    "window": {"showDocument": {"support": True}},
    "experimental": {"lingua": {"commands": ["lingua.debug"]}},
}


def proof_lenses(wire):
    others = ("▶ Run", "Debug", "0 references", "1 reference")
    return [lens for lens in wire.about("codeLens") if lens.get("command", {}).get("title") not in others]


def titles(wire):
    return [lens.get("command", {}).get("title") for lens in proof_lenses(wire)]


def resolve(wire, lens):
    return wire.ask("codeLens/resolve", lens)["result"]["command"]


def hover(wire, line, column):
    return wire.about("hover", position=position(line, column))["contents"]["value"]


def test_an_editor_gets_the_proofs_that_it_looks_at_and_keeps_them(wire):
    wire.start(EDITOR)
    wire.open(TEXT)
    inverse, count = proof_lenses(wire)
    assert resolve(wire, inverse)["title"] == "proving…"
    wire.heard("workspace/codeLens/refresh")
    assert titles(wire) == ["✗ fails: division-by-zero in inverse(0)", "Debug this call", None]
    failure, debug, _ = (lens.get("command") for lens in proof_lenses(wire))
    assert debug["arguments"] == [URI, "inverse(0)"]
    assert wire.execute(failure)["result"]["call"] == "inverse(0)"
    assert wire.heard("window/showDocument")["selection"]["start"]["line"] == 1
    assert "`inverse(0)` ends in `division-by-zero`" in wire.heard("window/showMessage")["message"]
    assert "Fails: inverse(0)" in hover(wire, 1, 30)

    assert "Proved" not in hover(wire, 4, 3)  # which asks for the proof
    wire.heard("workspace/codeLens/refresh")
    assert "Proved: this loop ends" in hover(wire, 4, 3)

    wire.change(2, {"range": span((1, 0)), "text": "# a line more\n"})
    assert titles(wire) == ["✗ fails: division-by-zero in inverse(0)", "Debug this call", "✓ proved"]
    assert wire.execute(proof_lenses(wire)[0]["command"])["result"]["location"]["range"]["start"]["line"] == 2
    assert wire.ask("codeLens/resolve", count)["error"]["code"] == -32801
    wire.change(3, {"range": span((2, 30), (2, 31)), "text": "2"})
    assert titles(wire) == [None, "✓ proved"]


def test_hover_on_a_bracket_gives_one_verdict_of_its_index(wire):
    body = "let y be integer tel; y := 1 + floor(xs.[length(xs)] * xs.[1])"
    line = f"fun f (xs as array-of number ee) {body} return y as number endfun"
    wire.start()
    wire.open(f"begin-program\n{line}\nend-program\n")
    eventually(lambda: "Proved: the index" in hover(wire, 1, line.index("[length")))
    for marker in ("[length", "[1]", "1]"):
        shown = hover(wire, 1, line.index(marker))
        assert shown.count("the index is in range") == 1 and "yoke holds" not in shown and "run time" not in shown


def test_hover_alone_gets_a_verdict_in_a_large_file(wire):
    wire.start()
    wire.open(TEXT + "# a comment\n" * 6_000)
    assert "Fails" not in hover(wire, 1, 30)
    eventually(lambda: "Fails: inverse(0)" in hover(wire, 1, 30))


def test_a_plain_client_gets_the_answer_when_it_resolves_and_may_say_what_is_visible(wire):
    wire.start()
    wire.open(TEXT)
    wire.notify("lingua/visibleRanges", {"textDocument": {"uri": URI}, "ranges": [span((3, 0), (4, 0))]})
    (lens,) = proof_lenses(wire)
    command = resolve(wire, lens)
    assert command["title"] == "✓ proved"
    assert wire.execute(command)["result"]["lines"][0].startswith("Proved: it ends")


def test_failures_are_warnings_on_request_and_stay_while_other_lines_change(wire):
    wire.start(initializationOptions={"prove": True})
    wire.open(TEXT)
    assert [wire.codes(), wire.codes()] == [[], ["can-fail"]]
    wire.change(2, {"range": span((1, 0)), "text": "\n"})
    assert wire.codes() == ["can-fail"]
    wire.change(3, {"range": span((1, 0)), "text": "# lingua: ignore[can-fail]"})
    assert wire.codes() == []


@pytest.mark.parametrize("prove", [False, True])
def test_a_piped_conversation_waits_for_its_proofs(prove):
    conversation = [
        {
            "id": 1,
            "method": "initialize",
            "params": {"capabilities": PULLING, "initializationOptions": {"prove": prove}},
        },
        {"method": "textDocument/didOpen", "params": {"textDocument": {"uri": URI, "text": TEXT}}},
        {"id": 2, "method": "textDocument/diagnostic", "params": {"textDocument": {"uri": URI}}},
    ]
    done = subprocess.run(SERVER, input=b"".join(map(framed, conversation)), capture_output=True, timeout=120)
    items = [*read_all(BytesIO(done.stdout), [])][-1]["result"]["items"]
    assert [item["code"] for item in items if item["severity"] < 4] == ["can-fail"] * prove


WITHOUT_Z3 = """
import os, sys, lingua_core.prover.workers as pool, lingua_ls.main
mark, find = sys.argv.pop(), pool.find_spec
pool.find_spec = lambda name: find(name) if os.path.exists(mark) else None
lingua_ls.main.main()
"""


def test_without_z3_one_lens_says_how_to_get_it_until_it_is_there(tmp_path):
    with Wire([sys.executable, "-c", WITHOUT_Z3, str(tmp_path / "installed")]) as wire:
        wire.start(initializationOptions={"prove": True})
        wire.open(TEXT)
        assert wire.codes() == [] and "pip install" in wire.heard("window/showMessage")["message"]
        (lens,) = proof_lenses(wire)
        assert lens["command"]["title"] == "Install the prover"
        assert "pip install" in wire.execute(lens["command"])["result"]["lines"][0]
        assert "division" in hover(wire, 1, 28)
        (tmp_path / "installed").touch()
        assert resolve(wire, proof_lenses(wire)[1])["title"] == "✓ proved"


CUBES = program("fun cubes (x, y, z as integer) 1 / (x * x * x + y * y * y + z * z * z - 33) endfun")


@needs_proc
@pytest.mark.parametrize("end", ["an edit", "a crash", "the server's death"])
def test_a_proof_that_is_cut_short_leaves_no_process(wire, end):
    wire.start()
    wire.open(CUBES)
    wire.send({"id": 50, "method": "codeLens/resolve", "params": proof_lenses(wire)[0]})
    (worker,) = eventually(lambda: children_of(wire.process.pid))
    if end == "an edit":
        wire.change(2, {"text": "x"})
        assert wire.answer(50)["error"]["code"] == -32801
    elif end == "a crash":
        os.kill(worker, signal.SIGKILL)
        assert wire.answer(50)["result"]["command"]["title"].startswith("? unknown: the prover stopped")
    else:
        wire.process.kill()
    eventually(lambda: not is_running(worker))


@pytest.mark.parametrize("capabilities", [{}, EDITOR])
def test_a_prover_that_could_not_load_says_why_and_is_tried_again(tmp_path, capabilities):
    broken = tmp_path / "z3.py"
    broken.write_text("raise OSError('libz3 is damaged')")
    with Wire(env=os.environ | {"PYTHONPATH": str(tmp_path)}) as wire:
        wire.start(capabilities)
        wire.open(TEXT)

        def title():
            lens = proof_lenses(wire)[-1]
            return (lens.get("command") or resolve(wire, lens))["title"]

        eventually(lambda: "libz3 is damaged" in title())
        assert "libz3 is damaged" in wire.heard("window/showMessage")["message"]
        broken.unlink()
        eventually(lambda: title() == "✓ proved")


@needs_proc
def test_the_worker_ends_with_the_last_file(wire):
    wire.start()
    wire.open(TEXT)
    assert resolve(wire, proof_lenses(wire)[1])["title"] == "✓ proved"
    (worker,) = children_of(wire.process.pid)
    wire.close()
    wire.so_far()
    assert not is_running(worker)
