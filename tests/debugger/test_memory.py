"""What checkpoints hold stays bounded, and a step back replays little."""

import tracemalloc

import pytest

from lingua_core.debugger import session, stepper, timeline
from lingua_core.debugger.breakpoints import AtLine, Breakpoint, BreakpointOptions
from lingua_core.debugger.programs import Debuggee
from lingua_core.debugger.session import Debugger
from lingua_core.syntax.document import parse
from support import program

SHAPES = {
    "array": """let xs be array-of number ee tel; let i be number tel;
        xs := array [0]; while length(xs) < 500 do xs := add-to-arr xs new 0 ee od;
        i := 0; while true do xs.[1 + mod(i, 500)] := i; i := i + 1 od""",
    "recursion": """fun down (n as number) let m be number tel; m := n - 1
        return if n = 0 then 0 else 1 + down(m) fi as number end fun;
        let n, x be number tel; n := 200; while true do x := down(n) od""",
}


@pytest.mark.parametrize(("shape", "steps"), [("array", 45_000), ("recursion", 15_000)])
def test_memory_does_not_grow_with_the_run(shape, steps, monkeypatch):
    monkeypatch.setattr(stepper, "LEG", 200)
    monkeypatch.setattr(timeline, "ROOM", 100_000)
    monkeypatch.setattr(timeline, "_LEAST_WORK_BETWEEN_CENSUSES", 1_000)
    run = timeline.Timeline(Debuggee(parse(program(SHAPES[shape]))), lambda: None)
    tracemalloc.start()
    try:
        run.at(steps)
        assert tracemalloc.get_traced_memory()[0] < 1_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("shape", SHAPES)
def test_a_step_back_replays_a_few_legs_at_most(shape):
    polls = []
    debugger = Debugger(Debuggee(parse(program(SHAPES[shape]))), lambda: polls.append(None))
    debugger.moment = debugger.timeline.at(140_000)
    assert len(debugger.timeline.checkpoints) <= timeline.MOST_CHECKPOINTS
    for number in range(139_999, 139_980, -1):
        polls.clear()
        debugger.step_back()
        assert debugger.moment.number == number and len(polls) < 40


def test_counts_survive_a_long_way_back(monkeypatch):
    monkeypatch.setattr(session, "_MOST_SIGHTINGS", 7)
    subject = Debuggee(parse(program("let i be number tel; i := 0;\nwhile i < 200 do\ni := i + 1\nod")))
    debugger = Debugger(subject)
    debugger.sentry.place([Breakpoint(AtLine(3), BreakpointOptions(hit_condition="3"), subject.sites)])
    assert [debugger.resume().reason for _ in range(2)] == ["breakpoint", "end"]
    assert (debugger.reverse().reason, debugger.moment.frame.state["i"].value) == ("breakpoint", 2 * 10**20)


def test_the_calls_of_a_long_range_are_not_replayed_at_each_of_them():
    polls = []
    text = program("fun f (k as number) k endfun; let x be number tel; x := sum k from 1 to 3000 with f(k) ee")
    end = timeline.Timeline(Debuggee(parse(text)), lambda: polls.append(None)).at(stepper.NEVER)
    assert end.number == 3001 and len(polls) < 100
