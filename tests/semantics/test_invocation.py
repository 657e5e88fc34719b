import pytest

from lingua_core.semantics.composites import body_of, equal, show
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.invocation import Invocation, declare_routines
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.standalone import Snippet
from lingua_core.syntax.document import parse
from support import program

ROUTINES = program("""
proc move (ref total as number val k as integer) total := k; k := 0 end proc;
fun down (j as number, k as integer) pre 1 / (k + 5) > 0; let m be number tel; m := k - j
return if k = 0 then 0 else down(j, m) fi as number end fun
""")


def invocation(name):
    interpreter = Interpreter()
    declare_routines(interpreter, parse(ROUTINES).root)
    return Invocation(interpreter, interpreter.state[name])


def test_a_procedure_gives_its_references_back_each_time():
    move = invocation("move")
    assert [move.call([k * ONE, None]).references for k in (1, 2)] == [{"total": ONE}, {"total": 2 * ONE}]


@pytest.mark.parametrize(
    ("j", "k", "refused", "position"),
    [(1, 0.5, True, 1), (1, -6, True, None), (1, -5, True, None), (9, 1, False, None), (0.5, 1, False, None)],
)
def test_only_its_own_yokes_and_preconditions_refuse_arguments(j, k, refused, position):
    down = invocation("down")
    with pytest.raises(AbstractError) as caught:
        down.call([int(j * ONE), int(k * ONE)])
    assert (down.refuses(caught.value), down.refused_argument(caught.value)) == (refused, position)


@pytest.mark.parametrize(
    "text",
    [
        "pop(list ['a'])",
        "pop(list [record p <= array [list [true]], q <= -1.5 ee])",
        "array [remove-atr p from record p <= 1 ee ee]",
        "record p <= pop(list [remove-atr p from record p <= 1 ee ee]), q <= list [-1, 2] ee",
    ],
)
def test_what_is_printed_can_be_evaluated(text):
    value = Interpreter().evaluate(Snippet(text, is_call=False).expression)
    again = Interpreter().evaluate(Snippet(show(value, 1_000), is_call=False).expression)
    assert body_of(again) is body_of(value) and equal(again, value)
