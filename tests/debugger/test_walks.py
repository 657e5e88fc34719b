"""Any walk forwards and back shows the states of a plain run."""

import random
from contextlib import suppress

import pytest

from lingua_core.debugger import stepper, timeline
from lingua_core.debugger.breakpoints import AtLine, Breakpoint, BreakpointOptions
from lingua_core.debugger.evaluation import Watch
from lingua_core.debugger.programs import Debuggee
from lingua_core.debugger.session import Debugger
from lingua_core.debugger.slider import Slider
from lingua_core.semantics.composites import show
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.observer import Observer
from lingua_core.semantics.standalone import Snippet
from lingua_core.semantics.state import Variable
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import Conditional, Declaration, Loop
from support import outcome, program
from support.generator import generate

AWKWARD = program("""
fun fib (n as number)
  let a, b, r be number tel;
  a := n - 1; b := n - 2;
  if n < 2 then r := n else r := fib(a) + fib(b) fi
  return r as number
end fun;
fun name (n as number)
  let w be word tel;
  w := if 1 / n > 0 then 'overflow' else 'empty-list' fi;
  if-error 'division-by-zero' then w := 'division-by-zero' fi
  return w as word
end fun;
fun inverse (n as number) 1 / n endfun;
proc clash () let a, b, a be number tel; skip end proc;
proc fill (val n as number ref xs as array-of number ee)
  fun twice (k as number) k + k endfun;
  let m be number tel;
  m := n - 1;
  xs.[twice(n) - n] := fib(n) + twice(m);
  if n > 1 then call fill (val m ref xs) else skip fi
end proc;
proc spoil (ref n as number) n := 0 - 1 end proc;
let xs, ys be array-of number ee tel;
let zero, one, n be number tel;
let small be number with value >= 0 tel;
zero := 0; one := 1; n := 4; small := 1;
xs := array [0, 0, 0, 0]; ys := xs;
call fill (val n ref xs);
while fib(n) > zero do
  n := n - 1;
  ys.[n + 1] := fib(one) + inverse(n) + fib(n);
  if-error name(one) then skip fi;
  if-error name(zero) then yoke one := value = one; n := 0 fi
od;
call clash ();
if-error 'identifier-not-free' then call spoil (ref small) fi;
if-error inverse(zero) then skip fi;
if-error 'division-by-zero' then n := fib(one) + inverse(zero) fi;
if-error 'overflow' then skip fi
""")


def shown(state):
    return {
        name: (None if bound.value is None else show(bound.value, 10_000), bound.yoke and bound.yoke.term.start)
        for name, bound in state.items()
        if type(bound) is Variable
    }


class PlainRun(Observer):
    """Notes each step of a run that is never stopped: the item, and the calls under way with their variables."""

    def __init__(self, parsed, call=None):
        self.steps, self.error, self.outcome = [], None, None
        interpreter = Interpreter(Meter(3_000), self)
        self.stack, self.calls = [(0, interpreter.state)], 0
        try:
            self.outcome = call.run(interpreter, parsed.root) if call else interpreter.run_file(parsed.root)
        except AbstractError as error:
            self.error = error.code
        self.last_state = shown(interpreter.state)

    def noted(self, item, action):
        def run(*arguments):
            self.steps.append((item, [shown(state) for _, state in self.stack], [call for call, _ in self.stack]))
            return action(*arguments)

        return run

    condition = specification = handler = result = noted

    def item(self, item, action):
        return action if isinstance(item, Declaration | Conditional | Loop) else self.noted(item, action)

    def body(self, routine, run):
        def enter(state):
            self.calls += 1
            self.stack.append((self.calls, state))
            try:
                return run(state)
            finally:
                self.stack.pop()

        return enter


@pytest.fixture(autouse=True)
def cramped(monkeypatch):
    """So that short runs are cut into legs, and lose checkpoints."""
    monkeypatch.setattr(stepper, "LEG", -1_000_000)
    monkeypatch.setattr(timeline, "MOST_CHECKPOINTS", 6)
    monkeypatch.setattr(timeline, "_LEAST_WORK_BETWEEN_CENSUSES", 50)


def walk(text, seed, moves, call=None):
    parsed, chance = parse(text), random.Random(seed)
    assert not parsed.errors
    call = call and Snippet(call, is_call=True)
    plain, subject = PlainRun(parsed, call), Debuggee(parsed, call)
    debugger, steps = Debugger(subject), plain.steps
    lines = [site.line for site in subject.sites.steps.values()]
    placed = [
        Breakpoint(AtLine(line), BreakpointOptions(), subject.sites)
        for line in chance.sample(lines, min(2, len(lines)))
    ]
    debugger.sentry.place(placed)
    debugger.sentry.stops_at_uncaught = False
    marked = {site.item for each in placed for site in each.sites}
    goals = {
        Debugger.step_in: lambda here, there: True,
        Debugger.step_over: lambda here, there: there[-1] in here,
        Debugger.step_out: lambda here, there: there[-1] in here[:-1],
        Debugger.resume: lambda here, there: False,
        Debugger.step_back: lambda here, there: True,
        Debugger.reverse: lambda here, there: False,
    }
    position = -1
    for move in [Debugger.step_in, *chance.choices(list(goals), [8, 4, 2, 3, 8, 1], k=moves)]:
        back = move in (Debugger.step_back, Debugger.reverse)
        ahead = range(position - 1, -1, -1) if back else range(position + 1, len(steps))
        here = steps[position][2] if 0 <= position < len(steps) else []
        stops = (index for index in ahead if steps[index][0] in marked or goals[move](here, steps[index][2]))
        position = next(stops, 0 if back else len(steps))
        move(debugger)
        moment = debugger.moment
        if position == len(steps):
            if not steps:
                return
            assert (moment.kind, shown(moment.frame.state)) == ("end", plain.last_state)
            assert (moment.frame.fault and moment.frame.fault.halt.code, moment.result) == (plain.error, plain.outcome)
        else:
            states = [shown(frame.state) for frame in moment.frame.outwards()][::-1]
            assert (moment.kind, moment.frame.site.item, states) == ("step", *steps[position][:2])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("leg", [-1_000_000, 2_000])
def test_an_awkward_program(seed, leg, monkeypatch):
    monkeypatch.setattr(stepper, "LEG", leg)
    walk(AWKWARD, seed, 150)


@pytest.mark.parametrize("call", ["fib(fib(3) + 2)", "fill(3, array [fib(2), 2, 3])", "inverse(fib(0))"])
def test_one_call(call):
    for seed in range(3):
        walk(AWKWARD, seed, 60, call)


SPECIFIED = program("""
fun twice (k as number) pre k >= 0; post result = k + k; 2 * k endfun;
fun total (k as number)
  pre twice(twice(k) + 1) > 0;
  post result = sum j from 1 to old(k) with twice(j) ee;
  let t be number tel;
  t := 0;
  while k > 0
    invariant for-all j from 0 to 1 with twice(j) < 3 ee
    invariant t >= 0
    decreases twice(k), 1
  do t := t + twice(k); k := k - 1 od
  return t as number
end fun;
proc spoil (ref k as number) post k > old(k); post twice(k) = 0; k := k + 1 end proc;
let n be number tel;
n := 2;
n := total(n);
call spoil (ref n);
if-error 'postcondition-failed' then n := 0 - 1; n := twice(n) fi;
if-error 'precondition-failed' then n := 3 fi;
while n < 5 do
  while n > 0 decreases twice(n) do n := n + 1 od;
  if-error 'measure-failed' then skip fi
od;
while true invariant twice(n) < 13 do n := n + 1 od
""")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("leg", [-1_000_000, 2_000])
def test_specifications_are_steps(seed, leg, monkeypatch):
    monkeypatch.setattr(stepper, "LEG", leg)
    assert outcome(SPECIFIED) == ("invariant-failed", {"n": "7"})
    walk(SPECIFIED, seed, 150)


def test_a_slider_goes_through_one_call_and_knows_where_it_failed():
    parsed = parse(SPECIFIED)
    slider = Slider(parsed, call=Snippet("total(2)", is_call=True))
    assert (slider.at(slider.last).result, slider.failure) == ("6", None)
    slider = Slider(parsed, call=Snippet("total(-1)", is_call=True))
    failure = slider.at(slider.failure)
    assert (failure.calls[0], SPECIFIED[failure.start : failure.end]) == ("twice", "k >= 0")


def test_a_watch_in_a_postcondition_has_old_and_result():
    slider = Slider(parse(SPECIFIED), call=Snippet("total(2)", is_call=True))
    frames = map(slider.frame_at, range(slider.last))
    frame = next(frame for frame in frames if frame.depth == 1 and frame.site.item.kind == "postcondition")
    assert show(Watch("result + old(k) + k").value(frame.state)) == "8"


def test_generated_programs():
    walked = 0
    for seed in range(120):
        with suppress(Stopped):
            walk(generate(seed, specifications=True), seed, 30)
            walked += 1
    assert walked > 100


def test_a_slider_shows_the_same_in_any_order():
    parsed = parse(AWKWARD)
    slider = Slider(parsed)
    views = [slider.at(position) for position in range(slider.last + 1)]
    assert [view.variables for view in views if view.kind == "step"] == [
        [(name, value or "Ω") for name, (value, _) in states[-1].items()] for _, states, _ in PlainRun(parsed).steps
    ]
    assert (views[-1].error.code, dict(views[-1].variables)) == outcome(AWKWARD)
    fresh = Slider(parsed)
    for position in random.Random(0).sample(range(len(views)), 40):
        assert fresh.at(position) == views[position]


def test_a_slider_ends_at_its_limit():
    seen = []
    slider = Slider(parse(program("while true do skip od")), 1_000, progress=seen.append)
    assert (slider.last, slider.finished, slider.at(5_000)) == (1_000, False, slider.at(1_000))
    assert seen == sorted(seen) and seen[-1] > 500
