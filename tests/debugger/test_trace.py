import json
import random
import re

import pytest

from lingua_core.debugger.changes import changes_of, listed
from lingua_core.debugger.trace import Tracer
from lingua_core.semantics.bodies import NUMBER, sequence_body
from lingua_core.semantics.errors import Halt
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.results import state_lines
from lingua_core.semantics.sequences import Sequence
from lingua_core.syntax.document import parse
from support import ROOT, program
from support.commands import lingua
from support.generator import generate

TEXT = program("""fun inverse (n as number) 1 / n endfun;
proc bump (ref xs as array-of number ee)
  xs.[2] := # why
    7
end proc;
let xs be array-of number ee tel; let n be number tel;
xs := array [4, 5]; n := 1;
call bump (ref xs);
while n >= 0 do
  xs.[1] := 4 * inverse(n); n := n - 1
od;
if-error 'overflow' then skip fi;
if-error 'division-by-zero' then yoke n := value <= n fi;
if-error 'overflow' then skip fi;
assert n = 0""")


def test_each_step_has_a_line():
    assert lingua("run", "--trace", "-", stdin=TEXT).out == (
        """\
 8  xs := array [4, 5]                    # xs: Ω → array [4, 5]
 8  n := 1                                # n: Ω → 1
 9  call bump (ref xs)                    # enters bump with xs = array [4, 5]
 4    xs.[2] := 7                         # xs.[2]: 5 → 7
 9  call bump (ref xs)                    # xs.[2]: 5 → 7
10  while n >= 0                          # true
11  xs.[1] := 4 * inverse(n)              # enters inverse with n = 1
 2    1 / n                               # returns 1
11  xs.[1] := 4 * inverse(n)              # no change
11  n := n - 1                            # n: 1 → 0
10  while n >= 0                          # true
11  xs.[1] := 4 * inverse(n)              # enters inverse with n = 0
 2    1 / n                               # raises division-by-zero: 1 is divided by zero
11  xs.[1] := 4 * inverse(n)              # passes on division-by-zero
13  if-error 'overflow'                   # passes on division-by-zero
14  if-error 'division-by-zero'           # catches division-by-zero
14  yoke n := value <= n                  # the yoke of n is now value <= n (where n = 0)
15  if-error 'overflow'                   # no error
16  assert n = 0                          # true
xs = array [4, 7]
n = 0
"""
    )


def test_the_trace_in_the_manual_is_real():
    page = (ROOT / "docs/debugging.md").read_text(encoding="utf-8")
    text, session, *_ = re.findall(r"^```\w+\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert lingua("run", "--trace", "-", stdin=text).out == session.partition("\n")[2]


def test_json_lines_of_one_call():
    done = lingua("run", "--trace", "--format", "json", "--call", "bump(array [1, 2])", "-", stdin=TEXT)
    assert [json.loads(line) for line in done.out.splitlines()] == [
        {"event": "call", "line": 3, "depth": 0, "instruction": "bump(array [1, 2])"}
        | {"callee": "bump", "parameters": {"xs": "array [1, 2]"}},
        {"event": "step", "line": 4, "depth": 1, "instruction": "xs.[2] := 7"}
        | {"changes": [{"path": "xs.[2]", "old": "2", "new": "7"}]},
        {"error": None, "line": None, "variables": {"xs": [1, 7]}},
    ]


def test_limits_and_control_characters():
    text = program("let w be word tel; fun f () f() endfun; w := '\x1b[2J'; w := f()")
    done = lingua("run", "--trace", "--max-steps", "300", "-", stdin=text)
    assert done.returncode == 3 and "\x1b" not in done.out
    assert "[250] f()" in done.out and max(map(len, done.out.splitlines())) < 100


def test_a_traced_run_takes_the_steps_of_a_plain_one():
    def run(parsed, observer):
        interpreter, ending = Interpreter(Meter(500), observer), None
        try:
            interpreter.run_file(parsed.root)
        except Halt as halt:
            ending = type(halt), halt.node.start
        return ending, interpreter.meter.steps, state_lines(interpreter.variables)

    events = []
    for parsed in [parse(generate(seed)) for seed in range(100)]:
        assert run(parsed, Tracer(parsed, events.append)) == run(parsed, None)
    assert {"step", "condition", "call", "raise", "catch"} <= {event.kind for event in events}


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("array [1, 2]", "array [1, 2]", ""),
        ("array [1]", "array [1, 2]", "x.[2]: (none) → 2"),
        ("array [record a <= 1, b <= 2 ee]", "array [record a <= 1, b <= 3 ee]", "x.[1].(b): 2 → 3"),
        ("record a <= 1, b <= 2 ee", "record a <= 1 ee", "x.(b): 2 → (none)"),
        ("list [1, 2]", "list [1, 3]", "x: list [1, 2] → list [1, 3]"),
        ("list [1, 2]", "list [1, 2]", ""),
        (f"array {[0] * 20}", f"array {[1] * 20}", ", ".join(f"x.[{n}]: 0 → 1" for n in range(1, 9)) + ", …"),
    ],
)
def test_changes_name_the_parts(old, new, shown):
    values = [Interpreter().evaluate(parse(program(f"x := {text}")).root.items[0].value) for text in (old, new)]
    assert listed(changes_of("x", *values)) == shown


def test_versions_of_a_sequence_know_their_differences_and_parts():
    chance, versions = random.Random(0), [(Sequence(sequence_body("list", NUMBER), [0]), [0])]
    for number in range(1, 600):
        sequence, model = chance.choice(versions[-3:] if number % 20 else versions)
        index = chance.randrange(len(model) + 1)
        if index < len(model) and chance.random() < 0.2:
            versions.append((sequence.without_last(), model[:-1]))
        else:
            versions.append((sequence.with_element(index, number), [*model[:index], number, *model[index + 1 :]]))
        (one, ours), (other, theirs) = chance.choices(versions, k=2)
        padded = zip(range(600), ours + [None] * 600, theirs + [None] * 600, strict=False)
        assert list(one.differences(other)) == [row for row in padded if row[1] != row[2]]
        other.detach()
        assert (one.part(1, 3), other.part(0, 600)) == (ours[::-1][1:4], theirs[::-1])


def test_the_clauses_of_a_specification_have_lines_unless_they_are_skipped():
    text = program("""proc down (ref n as number) pre n > 0; post n = 0;
while n > 0 invariant n >= 0 decreases n, 7 do n := n - 1 od end proc""")

    def trace(*flags):
        lines = lingua("run", "--trace", "-", "--call", "down(1)", *flags, stdin=text).out.splitlines()
        return [" ".join(line.split()[1:]) for line in lines[1:-1]]

    assert trace() == [
        "pre n > 0 # true",
        "invariant n >= 0 # true",
        "while n > 0 # true",
        "decreases n, 7 # 1, 7",
        "n := n - 1 # n: 1 → 0",
        "invariant n >= 0 # true",
        "while n > 0 # false",
        "post n = 0 # true",
    ]
    assert trace("--no-specs") == ["while n > 0 # true", "n := n - 1 # n: 1 → 0", "while n > 0 # false"]
