import pytest

from support import program
from support.wire import PULLING, URI, span

REFRESHING = {"workspace": {"inlayHint": {"refreshSupport": True}}}
ON = {"inlayHints": {"values": True}}
WHOLE = span((0, 0), (99, 0))


def counting_to(last):
    return program(f"let i be number tel;\ni := 0;\nwhile i < {last} do\n  i := i + 1\nod")


def values(wire, its_range=WHOLE):
    return {hint["position"]["line"]: hint["label"] for hint in wire.about("inlayHint", range=its_range)}


def test_values_are_off_by_default_and_then_follow_each_edit(wire):
    wire.start()
    wire.open(counting_to(2))
    assert values(wire) == {}
    wire.notify("workspace/didChangeConfiguration", {"settings": {"lingua": ON}})
    assert values(wire) == {2: "i = 0", 4: "i = 1, 2 (2 times)"}
    wire.change(2, {"text": counting_to(3)})
    assert values(wire, span((3, 0), (9, 0))) == {4: "i = 1, 2, 3 (3 times)"}
    wire.change(3, {"text": counting_to("")})
    assert values(wire) == {}


@pytest.mark.parametrize("refreshes", [False, True])
def test_a_long_run_for_values_holds_up_neither_diagnostics_nor_the_next_text(wire, refreshes):
    wire.start(PULLING | (REFRESHING if refreshes else {}), initializationOptions=ON | {"trialSteps": 10**12})
    wire.open(counting_to(10**11))
    wire.send({"id": 50, "method": "textDocument/inlayHint", "params": {"textDocument": {"uri": URI}, "range": WHOLE}})
    assert wire.pulled() == []
    if refreshes:
        assert wire.answer(50)["result"] == []
    wire.change(2, {"text": counting_to(300_000)})
    if not refreshes:
        assert wire.answer(50)["error"]["code"] == -32801
    elif not values(wire):
        wire.heard("workspace/inlayHint/refresh")
    assert "300000" in values(wire)[4]
