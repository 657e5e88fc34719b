"""The server's memory while one types in a program whose runs are hungry."""

import re
from pathlib import Path

from support import program
from support.processes import eventually, needs_proc
from support.wire import PULLING, span

# Each run holds 30 words of 1 MB when it ends.
HUNGRY = program("""\
let w be word tel;
let ws be list-of word ee tel;
let i be number tel;
w := '😀';
while length(w) < 250000 do w := w glue w od;
ws := list [w];
i := 30;
while 1 / i > 0 do ws := push w glue text(i) on ws ee; i := i - 1 od""")


def megabytes(wire, field):
    status = Path(f"/proc/{wire.process.pid}/status").read_text()
    return int(re.search(rf"{field}:\s+(\d+)", status)[1]) // 1024


@needs_proc
def test_typing_with_live_values_piles_nothing_up_and_closing_frees_the_rest(wire):
    wire.start(PULLING, initializationOptions={"inlayHints": {"values": True}})
    wire.open(HUNGRY)
    for version in range(2, 22):
        wire.change(version, {"range": span((0, 0)), "text": " "})
        assert any("ws = " in hint["label"] for hint in wire.about("inlayHint", range=span((0, 0), (20, 0))))
    assert megabytes(wire, "VmHWM") < 250
    wire.close()
    assert eventually(lambda: megabytes(wire, "VmRSS") < 90)
