"""A run with a budget bounds its memory too."""

import tracemalloc

import pytest

from lingua_core.debugger import slider
from lingua_core.debugger.live import record
from lingua_core.semantics.errors import Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.syntax.document import parse
from support import program

LIMIT = 1_000_000
LONG_WORD = "w := 'ab'; while length(w) < 20000 do w := w glue w od"
HUNGRY = {
    "words": "let w be word tel; let ws be list-of word ee tel; w := 'a'; ws := list [w];"
    " while true do w := w glue 'żó'; ws := push w on ws ee od",
    "numbers": "let xs be array-of number ee tel; xs := array [0];"
    " while true do xs := add-to-arr xs new length(xs) ee od",
    "records": "let rs be list-of record-of p as number ee ee tel; rs := list [record p <= 0 ee];"
    " while true do rs := push record p <= length(rs) ee on rs ee od",
    "old versions": "let xs be array-of number ee tel; let log be list-of array-of number ee ee tel;"
    " xs := array [0]; log := list [xs]; while true do xs.[1] := length(log); log := push xs on log ee od",
    "parameters": "proc p (val w as word) w := w glue 'a'; call p (val w) end proc;"
    f" let w be word tel; {LONG_WORD}; call p (val w)",
    "operands that wait": f"fun f (w as word) (w glue 'a') glue f(w) endfun; let w be word tel; {LONG_WORD}; w := f(w)",
    "attributes that wait": "fun f (w as word) record p <= f(w), q <= w glue 'a' ee endfun;"
    f" let w be word tel; {LONG_WORD}; w := f(w)",
    "errors that are being handled": "proc p (val w as word) let v be word with false tel; v := w glue 'a';"
    f" if-error 'yoke-not-satisfied' then call p (val w) fi end proc; let w be word tel; {LONG_WORD}; call p (val w)",
    "yokes": "proc p (val w as word) let v be word tel; let n be number tel; v := w glue 'a';"
    f" yoke n := value < length(v); v := ''; call p (val w) end proc; let w be word tel; {LONG_WORD}; call p (val w)",
}


@pytest.mark.parametrize("shape", HUNGRY)
def test_a_hungry_run_is_stopped_at_a_place(shape):
    root = parse(program(HUNGRY[shape])).root
    interpreter = Interpreter(Meter(10**7, max_bytes=LIMIT))
    tracemalloc.start()
    try:
        with pytest.raises(Stopped, match="more than 1 MB") as caught:
            interpreter.run_file(root)
        assert tracemalloc.get_traced_memory()[1] < 4 * LIMIT
    finally:
        tracemalloc.stop()
    assert caught.value.node is not None


def test_pythons_own_stack_counts_too():
    text = f"fun f () {'1 + (' * 100}f(){')' * 100} endfun; let x be number tel; x := f()"
    interpreter = Interpreter(Meter(10**7, max_bytes=LIMIT))
    with pytest.raises(Stopped, match="nested too deep") as caught:
        interpreter.run_file(parse(program(text)).root)
    assert len(caught.value.calls) < 500


def test_garbage_and_what_is_shared_do_not_count():
    text = f"""let w, v be word tel; let ws be list-of word ee tel; {LONG_WORD}; ws := list [w];
        while length(ws) < 2000 do v := w glue 'a'; ws := push w on ws ee od"""
    interpreter = Interpreter(Meter(10**7, max_bytes=LIMIT))
    interpreter.run_file(parse(program(text)).root)
    assert interpreter.meter.allocated > 20 * LIMIT


def test_live_values_keep_no_value():
    root = parse(program(HUNGRY["words"])).root
    tracemalloc.start()
    try:
        recording = record(root, 6_000)
        assert tracemalloc.get_traced_memory()[0] < 200_000 < tracemalloc.get_traced_memory()[1] / 10
    finally:
        tracemalloc.stop()
    assert not recording.finished


def test_a_slider_ends_where_the_memory_does_in_every_repeat(monkeypatch):
    monkeypatch.setattr(slider, "EDITOR_RUN_BYTES", LIMIT)
    run = slider.Slider(parse(program(HUNGRY["words"])), limit=None)
    end = run.at(run.last)
    assert (run.finished, end.error.code, run.failure) == (True, "limit-exceeded", run.last - 1)
    assert [run.at(position).kind for position in (3, run.last - 2, run.last - 1)] == ["step", "step", "error"]
