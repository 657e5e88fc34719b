"""The operations on records."""

from __future__ import annotations

from lingua_core.semantics import body_rules as rules
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import Composite, Record
from lingua_core.semantics.meter import ELEMENTS_PER_STEP, charge
from lingua_core.semantics.notation import raises
from lingua_core.semantics.operations.entry import OF_DATA, Operation

_A_RECORD = raises("sort.com-1 ≠ 'R'", "record-expected")
_WITH_THE_ATTRIBUTE = raises("dat-1.ide = ?", "unknown-attribute")


def _with_attribute(body: Body, record: Record, value: Composite, name: str) -> Record:
    attributes = record.attributes.copy()
    if len(attributes) >= ELEMENTS_PER_STEP:
        charge(len(attributes) // ELEMENTS_PER_STEP)
    attributes[name] = value
    return Record(body, attributes)


def _without_attribute(body: Body, record: Record, _: str) -> Record:
    charge(len(record.attributes) // ELEMENTS_PER_STEP)
    return Record(body, {name: record.attributes[name] for name in body.attributes})


ON_RECORDS = {
    "record": Operation(
        "makes a record",
        OF_DATA,
        rules.new_record,
        lambda body, value, name: Record(body, {name: value}),
        "([ide/dat-1], ('R', [ide/bod-1]))",
    ),
    "rec": Operation(
        "selects an attribute of a record",
        OF_DATA,
        rules.attribute_at,
        lambda _, record, name: record.attributes[name],
        "(dat-1.ide, inner.bod-1.ide)",
        (_A_RECORD, _WITH_THE_ATTRIBUTE),
    ),
    "add-atr": Operation(
        "gives a record with one more attribute",
        OF_DATA,
        rules.add_attribute,
        lambda body, value, record, name: _with_attribute(body, record, value, name),
        "(dat-2[ide/dat-1], ('R', inner.bod-2[ide/bod-1]))",
        (raises("sort.com-2 ≠ 'R'", "record-expected"), raises("dat-2.ide ≠ ?", "attribute-not-free")),
    ),
    "remove-atr": Operation(
        "gives a record without an attribute",
        OF_DATA,
        rules.remove_attribute,
        _without_attribute,
        "(dat-1[ide/?], ('R', inner.bod-1[ide/?]))",
        (_A_RECORD, _WITH_THE_ATTRIBUTE),
    ),
    "change-rec": Operation(
        "gives a record with the value of an attribute replaced",
        OF_DATA,
        rules.change_attribute,
        _with_attribute,
        "(dat-1[ide/dat-2], bod-1)",
        (_A_RECORD, _WITH_THE_ATTRIBUTE, raises("bod-2 ≠ inner.bod-1.ide", "body-mismatch")),
    ),
}
