"""Open conditions, proofs that cover no call, and writing a proof down, with the real solver."""

from support import program
from support.processes import eventually
from support.wire import PULLING, position, span

DOUBLE = program("""\
fun double (n as integer with value >= 0)
  post result = 2 * n;
  let i, total be integer tel;
  i := 0; total := 0;
  while i < n do total := total + 2; i := i + 1 od
return total as integer end fun""")
EDITOR = PULLING | {"workspace": {"applyEdit": True}, "window": {"showDocument": {"support": True}}}


def answer(wire):
    """The command of the last lens, which is that of a proof."""
    lens = wire.about("codeLens")[-1]
    return lens.get("command") or wire.ask("codeLens/resolve", lens)["result"]["command"]


def reported(wire):
    items = wire.about("diagnostic")["items"]
    return {(item["code"], item["severity"]) for item in items if item["code"].startswith("proof-")}


def offer_to_write(wire):
    offers = wire.about("codeAction", range=span((5, 2)), context={"diagnostics": []})
    return next((offer for offer in offers if offer["title"].startswith("Write the proof of `double`")), None)


def test_a_proof_that_the_action_writes_holds_as_written(wire):
    wire.start(EDITOR)
    wire.open(DOUBLE)
    assert answer(wire)["title"] == "✓ proved"
    wire.execute(offer_to_write(wire))
    (edits,) = wire.heard("workspace/applyEdit")["edit"]["changes"].values()
    assert "invariant" in str(edits)

    wire.notify("workspace/didChangeConfiguration", {"settings": {"prove": True, "proveAsWritten": True}})
    command = answer(wire)
    assert command["title"].startswith("? ")
    assert wire.execute(command)["result"]["location"]["range"]["start"]["line"] == 2
    assert eventually(lambda: reported(wire)) == {("proof-unknown", 2)}

    wire.change(2, *[{"range": edit["range"], "text": edit["newText"]} for edit in reversed(edits)])
    assert answer(wire)["title"] == "✓ proved"
    assert (reported(wire), offer_to_write(wire)) == (set(), None)


def test_a_proof_that_covers_no_call_says_so_everywhere(wire):
    wire.start(EDITOR, initializationOptions={"prove": True})
    wire.open(program("fun f (m, n as integer)\npre m < n; pre n < m;\n1 / (m + n) endfun"))
    assert answer(wire)["title"].startswith("⚠ ")
    assert eventually(lambda: reported(wire)) == {("proof-vacuous", 2)}
    assert "no call" in wire.about("hover", position=position(3, 2))["contents"]["value"]
