"""What bodies each operation needs, and the body of its result. The interpreter and the checker share these.

A rule takes the operands' bodies, then the attribute if the operation names one. None is a body that the
checker does not know: it offends nothing.
"""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.semantics.bodies import (
    BOOLEAN,
    NUMBER,
    WORD,
    Body,
    a_body,
    a_kind,
    first_difference,
    is_long,
    record_body,
    sequence_body,
)
from lingua_core.semantics.errors import ATTRIBUTE, AbstractError

Known = Body | None
Rule = Callable[..., Known]


def need(kind: str, body: Known, culprit: int, user: str) -> None:
    if body is not None and body.kind != kind:
        wanted = {"array": "an array", "boolean": "`true` or `false`"}.get(kind, f"a {kind}")
        raise AbstractError(f"{kind}-expected", f"{user} needs {wanted}, but this is {a_body(body)}", culprit=culprit)


def need_identical(expected: Known, found: Known, culprit: int, subject: str) -> None:
    if expected is not None and found is not None and expected.shape is not found.shape:
        raise AbstractError("body-mismatch", _mismatch(subject, expected, found), culprit=culprit)


def _mismatch(subject: str, expected: Body, found: Body) -> str:
    detail = first_difference(expected, found)
    if not detail:
        return f"{subject} {a_body(expected)}, but this is {a_body(found)}"
    if is_long(expected) or is_long(found):
        return f"{subject} {a_kind(expected)} of another body ({detail})"
    return f"{subject} {a_body(expected)}, but this is {a_body(found)} ({detail})"


def uniform(sign: str, operand: Body, result: Body) -> Rule:
    def rule(*bodies: Known) -> Body:
        for position, body in enumerate(bodies):
            if body is not operand:
                need(operand.kind, body, position, f"`{sign}`")
        return result

    return rule


def equality(left: Known, right: Known) -> Body:
    need_identical(left, right, 1, "only like bodies can be compared: the left side is")
    return BOOLEAN


def singleton(kind: str) -> Rule:
    return lambda element: element and sequence_body(kind, element)


def push(element: Known, rest: Known) -> Known:
    need("list", rest, 1, "`push`")
    need_identical(rest and rest.element, element, 0, "each element of this list is")
    return rest


def top(body: Known) -> Known:
    need("list", body, 0, "`top`")
    return body and body.element


def pop(body: Known) -> Known:
    need("list", body, 0, "`pop`")
    return body


def element_at(array: Known, index: Known) -> Known:
    need("array", array, 0, "selecting by index")
    need("number", index, 1, "an index")
    return array and array.element


def add_element(array: Known, element: Known) -> Known:
    need("array", array, 0, "`add-to-arr`")
    need_identical(array and array.element, element, 1, "each element of this array is")
    return array


def change_element(array: Known, index: Known, element: Known) -> Known:
    need("array", array, 0, "`change-arr`")
    need("number", index, 1, "an index")
    need_identical(array and array.element, element, 2, "each element of this array is")
    return array


def new_record(value: Known, name: str) -> Known:
    return value and record_body({name: value})


def attribute_at(record: Known, name: str) -> Known:
    if record is None:
        return None
    if name not in record.attributes:
        need("record", record, 0, f"attribute `{name}`")
        raise AbstractError("unknown-attribute", f"{a_body(record)} has no attribute `{name}`", culprit=ATTRIBUTE)
    return record.attributes[name]


def add_attribute(value: Known, record: Known, name: str) -> Known:
    need("record", record, 1, f"adding attribute `{name}`")
    if record is not None and name in record.attributes:
        raise AbstractError("attribute-not-free", f"this record has an attribute `{name}` already", culprit=ATTRIBUTE)
    return record and value and record_body({**record.attributes, name: value})


def expand_record(record: Known, attribute: Known, name: str) -> Known:
    need("record", record, 0, "`expand-record-type`")
    return add_attribute(attribute, record, name)


def remove_attribute(record: Known, name: str) -> Known:
    attribute_at(record, name)
    return record and record_body({other: body for other, body in record.attributes.items() if other != name})


def change_attribute(record: Known, value: Known, name: str) -> Known:
    need_identical(attribute_at(record, name), value, 1, f"attribute `{name}` is")
    return record


def _need_sequence(body: Known, culprit: int, word: str) -> None:
    if body is not None and body.kind not in ("list", "array"):
        message = f"`{word}` needs a list or an array, but this is {a_body(body)}"
        raise AbstractError("list-expected", message, culprit=culprit)


def element_of(sequence: Known, index: Known) -> Known:
    _need_sequence(sequence, 0, "element")
    need("number", index, 1, "an index")
    return sequence and sequence.element


def permutation(one: Known, other: Known) -> Body:
    _need_sequence(one, 0, "permutation")
    _need_sequence(other, 1, "permutation")
    if one is not None and other is not None and one.element.shape is not other.element.shape:
        message = _mismatch("only like elements can be compared: each on the left is", one.element, other.element)
        raise AbstractError("body-mismatch", message, culprit=1)
    return BOOLEAN


def fold(word: str, result: Body) -> Rule:
    def rule(body: Known) -> Body:
        if body is not None and body.kind != "array":
            need("list", body, 0, f"`{word}`")
        if body is not None and body.element is not NUMBER:
            message = f"`{word}` needs numbers, but each element is {a_body(body.element)}"
            raise AbstractError("number-expected", message, culprit=0)
        return result

    return rule


def body_test(_: Known) -> Body:
    return BOOLEAN


def length(body: Known) -> Body:
    if body is not None and body.kind not in ("list", "array", "word"):
        message = f"`length` needs a list, an array or a word, but this is {a_body(body)}"
        raise AbstractError("list-expected", message, culprit=0)
    return NUMBER


def letter(word: Known, index: Known) -> Body:
    need("word", word, 0, "`letter`")
    need("number", index, 1, "an index")
    return WORD


TYPE_RULES: dict[str, Rule] = {
    "list-type": singleton("list"),
    "array-type": singleton("array"),
    "record-type": new_record,
    "expand-record-type": expand_record,
}
