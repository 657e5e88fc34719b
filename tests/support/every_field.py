"""One correct program that has every kind of node, with an expression in every field that can hold one.

A test puts a telltale in each of these places in turn, and so finds the room that passes over one.
"""

from typing import NamedTuple

from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.base import PHRASE_CLASSES, path_to
from lingua_core.syntax.tree.contents import fields_of
from lingua_core.syntax.tree.expressions import Elements
from lingua_core.syntax.tree.shapes import in_condition, sort_at

PROGRAM = """\
begin-program
  set small as type number with not value < -value and (true implies abs(value) < 90) ee tes;
  set row as replace-transfer-in array-of number ee
    by max(value) < 90 and array[1] < 90 and all-of-array value with value < 90 ee ee tes;
  set point as expand-record-type record-of p as number ee at q by number ee tes;
  set place as record-of p as number ee with record.p < 90 tes;
  begin multiproc
    proc raise (val by-what as number ref total as number)
      pre by-what > 0;
      post total > old(total);
      total := total + by-what
    end proc
  end multiproc;
  fun twice (n as number)
    pre n > 0;
    post result > n;
    2 * n
  endfun;
  fun first (xs as row)
    pre length(xs) > 0;
    post exists k from 1 to length(xs) with xs.[k] = result ee;
    let n be small tel;
    n := xs.[1]
  return n as number end fun;
  let i, n be number tel;
  let xs be row tel;
  let r be point tel;
  let here be place tel;
  i := 1;
  xs := add-to-arr array [1, 2] new 3 ee;
  xs := change-arr xs by 1 <= 4 ee;
  xs.[i] := top(list [5]);
  r := record p <= 1, q <= 2 ee;
  here := record p <= r.(p) ee;
  n := if i > 0 then twice(i) else first(xs) fi;
  yoke n := value > 0;
  call raise (val i ref n);
  while i < 3
    invariant i <= 3
    decreases 3 - i
  do
    i := i + 1
  od;
  if i > here.(p) then assert n > 0 else skip fi;
  if-error 'overflow' then skip fi
end-program
"""
EXPRESSION_ROLES = ("data", "condition", "transfer", "type", "operand")
# This one is a syntax error, so no room but the checker meets it.
NOT_IN_A_CORRECT_PROGRAM = {"one_armed_if"}


class Place(NamedTuple):
    """`field` is such as "Loop.condition", and `sort` is "data", "transfer" or "type"."""

    field: str
    sort: str
    in_condition: bool
    start: int
    end: int

    def filled(self, text):
        """PROGRAM, with this text in the place."""
        return PROGRAM[: self.start] + text + PROGRAM[self.end :]


def expression_fields(its_class):
    return [name for name, field in fields_of(its_class).items() if field.role in EXPRESSION_ROLES]


def all_expression_fields():
    classes = {its_class for kind, its_class in PHRASE_CLASSES.items() if kind not in NOT_IN_A_CORRECT_PROGRAM}
    return {f"{its_class.__name__}.{name}" for its_class in classes for name in expression_fields(its_class)}


def _first_place_of_each_field():
    root = parse(PROGRAM).root
    found = {}
    for node in root.walk():
        for name in expression_fields(type(node)):
            held = getattr(node, name)
            if isinstance(held, list):
                held = held[-1] if held else None
            if held is None or isinstance(held, Elements):
                continue
            path = path_to(root, held.first)
            path = path[: path.index(held) + 1]
            field = f"{type(node).__name__}.{name}"
            found.setdefault(field, Place(field, sort_at(path), in_condition(path), held.start, held.end))
    return list(found.values())


PLACES = _first_place_of_each_field()
