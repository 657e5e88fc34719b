"""The restoring function for expressions: from a phrase to the concrete term that it means.

This is the one definition of each colloquial expression. The interpreter, the checker and the prover work on
terms, and `spelling` writes them out. A term remembers where it was written.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, assert_never

from lingua_core.syntax.tree import expressions as written
from lingua_core.syntax.tree import types
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    Application,
    Call,
    Choice,
    Connective,
    Constant,
    ExpandedType,
    MiscountedBuiltIn,
    Old,
    Quantifier,
    Range,
    RecordType,
    SequenceType,
    SimpleType,
    Term,
    TransferSubject,
    TypeTerm,
    ValueTerm,
    WholeRecord,
    WholeRecordType,
    YokedType,
)
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.forms import BUILT_INS, OLD
from lingua_core.syntax.tree.items import Assignment, PartAssignment
from lingua_core.syntax.tree.shapes import SIMPLE_TYPES, without_parentheses
from lingua_core.syntax.tree.types import TypeExpression

Path = tuple[Token, ...]  # the attributes that lead from a yoke's subject to the part that a lifted `with` speaks of
NameTest = Callable[[Token], bool]
# What these names mean as types, unless a visible declaration binds them. `integer` also has a yoke.
ALIASES = {"string": "word", "real": "number", "integer": "number"}


class _Reading(NamedTuple):
    """What the meaning of an expression depends on, besides its text."""

    is_routine: NameTest
    in_condition: bool = False
    path: Path = ()


def always(_: Token) -> bool:
    return True


def term_of(node: Expression, is_routine: NameTest) -> ValueTerm:
    """The term of a data expression. Of each built-in's name, `is_routine` is asked whether a routine hides it."""
    return _term(node, _Reading(is_routine))


def condition_term_of(node: Expression, is_routine: NameTest) -> ValueTerm:
    """The term of the expression of a `pre`, `post`, `invariant`, `decreases` or `assert`. Only these have `old`."""
    return _term(node, _Reading(is_routine, in_condition=True))


def transfer_term_of(node: Expression) -> ValueTerm:
    return _term(node, _Reading(always))


def assigned_term(item: Assignment | PartAssignment, is_routine: NameTest) -> ValueTerm:
    """What an assignment stores in its target. For a part, the target and the outer indexes occur more than once."""
    value = term_of(item.value, is_routine)
    if isinstance(item, Assignment):
        return value
    whole: ValueTerm = item.target
    steps: list[tuple[written.Selector, tuple[ValueTerm, ...]]] = []
    for selector in item.selectors:
        if isinstance(selector, written.IndexSelector):
            steps.append((selector, (whole, term_of(selector.index, is_routine))))
            whole = Application("arr", steps[-1][1], selector.bracket, item, None, selector)
        else:
            steps.append((selector, (whole,)))
            whole = Application("rec", (whole,), selector.bracket, item, selector.attribute, selector)
    for selector, operands in reversed(steps):
        if isinstance(selector, written.IndexSelector):
            value = Application("change-arr", (*operands, value), selector.dot, item)
        else:
            value = Application("change-rec", (*operands, value), selector.dot, item, selector.attribute)
    return value


def _term(node: Expression, reading: _Reading) -> ValueTerm:
    # Every expression of a file comes through here, and `isinstance` is twice as quick as `match`.
    term: ValueTerm
    if isinstance(node, Token):
        if node.kind == "NAME":
            return node
        if node.kind == "value":
            return _subject(node, reading.path, "value")
        return Constant(node.kind, (), node, node, None, None, node.text)
    if isinstance(node, written.Chain):
        parts: Any = node.children
        term = _term(parts[0], reading)
        for index in range(1, len(parts), 2):
            sign = parts[index]
            right = parts[index + 1]
            its_class = Connective if sign.kind in ("and", "or") else Application
            term = its_class(sign.kind, (term, _term(right, reading)), sign, node, None, right)
        return term
    if isinstance(node, written.Selection):
        term = _term(node.subject, reading)
        for selector in node.selectors:
            if isinstance(selector, written.IndexSelector):
                operands = (term, _term(selector.index, reading))
                term = Application("arr", operands, selector.dot, node, None, selector)
            else:
                term = Application("rec", (term,), selector.dot, node, selector.attribute, selector)
        return term
    if isinstance(node, written.CurrentAttribute):
        return Application("rec", (_subject(node.first, reading.path),), node.first, node, node.attribute)
    if isinstance(node, written.KeywordForm):
        terms = [_term(operand, reading) for operand in node.operands]
        return Application(node.operation, terms, node.first, node, node.attribute)
    if isinstance(node, written.FunctionCall):
        return _call(node, reading)
    if isinstance(node, written.Parentheses):
        return _term(node.inner, reading)
    if isinstance(node, written.Negation):
        return Application("not", (_term(node.operand, reading),), node.first, node)
    if isinstance(node, written.Minus):
        sign = node.first
        operand = without_parentheses(node.operand)
        if operand.kind == "NUMBER":
            return Constant("NUMBER", (), sign, node, text="-" + operand.text)
        zero = Constant("NUMBER", (), sign, sign, text="0")
        return Application("-", (zero, _term(node.operand, reading)), sign, node)
    if isinstance(node, written.ConditionalExpression):
        terms = [_term(each, reading) for each in (node.condition, node.yes, node.no)]
        return Choice("if", terms, node.first, node)
    if isinstance(node, written.RangeExpression):
        terms = [_term(each, reading) for each in (node.low, node.high, node.inner)]
        return Range(node.operation, terms, node.keyword, node, text=node.name.text)
    if isinstance(node, written.Implication):
        denial = Application("not", (_term(node.premise, reading),), node.keyword, node.premise)
        return Connective("or", (denial, _term(node.conclusion, reading)), node.keyword, node)
    if isinstance(node, written.ListLiteral):
        *others, last = [_term(element, reading) for element in node.elements.expressions]
        term = Application("list", (last,), node.first, node)
        for element in reversed(others):
            term = Application("push", (element, term), node.first, node)
        return term
    if isinstance(node, written.ArrayLiteral):
        first, *rest = node.elements.expressions
        return _added(Application("array", (_term(first, reading),), node.first, node), rest, node, reading)
    if isinstance(node, written.ArrayAddition):
        rest = node.added.expressions if isinstance(node.added, written.Elements) else [node.added]
        return _added(_term(node.array, reading), rest, node, reading)
    if isinstance(node, written.ArrayChanges):
        term = _term(node.array, reading)
        for change in node.changes:
            terms = [term, _term(change.index, reading), _term(change.element, reading)]
            term = Application("change-arr", terms, change.sign, node)
        return term
    if isinstance(node, written.RecordLiteral):
        return _record(node, [(pair.attribute, _term(pair.value, reading)) for pair in node.pairs])
    if isinstance(node, written.BuiltInCall):
        return _built_in(node, [_term(operand, reading) for operand in node.operands])
    if isinstance(node, written.TransferOperation):
        word = node.first
        named = "value" if word.kind in ("small-number", "increasing") else ""
        term = _term(node.operand, reading) if node.operand else _subject(word, reading.path, named)
        return Application("is-" + word.kind if word.kind in SIMPLE_TYPES else word.kind, (term,), word, node)
    if isinstance(node, written.Quantification):
        word = node.first
        term = _term(node.subject, reading) if node.subject else _subject(word, reading.path)
        return Quantifier(word.kind.replace("-of", ""), (term, transfer_term_of(node.predicate)), word, node)
    if isinstance(node, written.CurrentElement):
        operands = (_subject(node.first, reading.path), _term(node.index, reading))
        return Application("arr", operands, node.first, node)
    assert_never(node)


def _call(call: written.FunctionCall, reading: _Reading) -> ValueTerm:
    name = call.callee
    arguments = [_term(argument, reading) for argument in call.arguments.written]
    if name.text in BUILT_INS and not reading.is_routine(name):
        return _built_in(call, arguments)
    if name.text == OLD and reading.in_condition and not reading.is_routine(name):
        if len(arguments) == 1:
            return Old(OLD, arguments, name, call)
        return MiscountedBuiltIn("miscounted", arguments, name, call, text=OLD)
    return Call("call", arguments, name, call)


def _built_in(
    call: written.FunctionCall | written.BuiltInCall, operands: list[ValueTerm]
) -> Application | MiscountedBuiltIn:
    name = call.callee
    if name.text in BUILT_INS and len(operands) == len(BUILT_INS[name.text].operands):
        return Application(name.text, operands, name, call)
    return MiscountedBuiltIn("miscounted", operands, name, call, text=name.text)


def _added(array: ValueTerm, elements: list[Expression], phrase: Node, reading: _Reading) -> ValueTerm:
    for element in elements:
        array = Application("add-to-arr", (array, _term(element, reading)), phrase.first, phrase)
    return array


def _record(phrase: Node, fields: list[tuple[Token, ValueTerm]]) -> ValueTerm:
    (name, value), *others = fields
    term = Application("record", (value,), phrase.first, phrase, name)
    for name, value in others:
        term = Application("add-atr", (value, term), phrase.first, phrase, name)
    if others and _all_differ(fields):
        term = WholeRecord(term.kind, term.children, term.site, phrase, name)
        term.fields = fields
    return term


def _all_differ(fields: Sequence[tuple[Token, object]]) -> bool:
    return len({name.text for name, _ in fields}) == len(fields)


def _subject(place: Node, path: Path, text: str = "") -> ValueTerm:
    term: ValueTerm = TransferSubject("value", (), place, place, text="" if path else text)
    for attribute in path:
        term = Application("rec", (term,), place, place, attribute)
    return term


def type_term_of(node: TypeExpression, is_bound: NameTest) -> TypeTerm:
    """The term of a type expression, with every inner `with` lifted to one replacement around it.

    Of each of the ALIASES, `is_bound` is asked whether a visible declaration binds it.
    """
    term, yoke = _lift(node, is_bound, ())
    return term if yoke is None else YokedType("replace-transfer-in", (term, yoke), node.first, node)


def _lift(node: TypeExpression, is_bound: NameTest, path: Path) -> tuple[TypeTerm, ValueTerm | None]:
    if isinstance(node, Token):
        if node.kind == "NAME" and (node.text not in ALIASES or is_bound(node)):
            return node, None
        kind = ALIASES.get(node.text, node.kind)
        simple = SimpleType(kind, (), node, node, text=kind)
        if node.text != "integer":
            return simple, None
        return simple, Application("whole", (_subject(node, path, "value"),), node, node)
    if isinstance(node, types.With):
        term, yoke = _lift(node.type, is_bound, path)
        return term, _join(yoke, _term(node.transfer, _Reading(always, path=path)), node)
    if isinstance(node, types.EnclosedType):
        term, yoke = _lift(node.type, is_bound, path)
        return term, yoke or Constant("true", (), node.first, node.first, text="true")
    if isinstance(node, types.SequenceOf):
        term, yoke = _lift(node.element, is_bound, ())
        if yoke is not None:
            yoke = Quantifier(f"all-{node.sort}", (_subject(node.first, path), yoke), node.first, node)
        return SequenceType(f"{node.sort}-type", (term,), node.first, node), yoke
    if isinstance(node, types.RecordOf):
        fields = []
        yoke = None
        for each in node.attributes:
            term, its_yoke = _lift(each.type, is_bound, (*path, each.attribute))
            fields.append((each.attribute, term))
            yoke = _join(yoke, its_yoke, node)
        return _record_type(node, fields), yoke
    if isinstance(node, types.RecordExpansion):
        operands = (type_term_of(node.record, is_bound), type_term_of(node.type, is_bound))
        return ExpandedType("expand-record-type", operands, node.first, node, node.attribute), None
    if isinstance(node, types.TransferReplacement):
        base = type_term_of(node.type, is_bound)
        yoke = transfer_term_of(node.transfer)
        return YokedType("replace-transfer-in", (base, yoke), node.first, node), None
    assert_never(node)


def _record_type(phrase: Node, fields: list[tuple[Token, TypeTerm]]) -> TypeTerm:
    (name, inner), *others = fields
    term: RecordType | ExpandedType = RecordType("record-type", (inner,), phrase.first, phrase, name)
    for name, inner in others:
        term = ExpandedType("expand-record-type", (term, inner), phrase.first, phrase, name)
    if others and _all_differ(fields):
        term = WholeRecordType(term.kind, term.children, term.site, phrase, name)
        term.fields = fields
    return term


def _join(left: ValueTerm | None, right: ValueTerm | None, phrase: Node) -> ValueTerm | None:
    if left is None or right is None:
        return left or right
    return Connective("and", (left, right), phrase, phrase)


def attribute_named(term: Node) -> tuple[str, ...]:
    """The last argument of an operation that names an attribute."""
    return (term.text,) if isinstance(term, Term) and term.attribute is not None else ()


def is_implication(term: Node) -> bool:
    """Whether a term is the `or` that an `implies` stands for. Its left operand is then the `not` of the premise."""
    return isinstance(term, Connective) and isinstance(term.phrase, written.Implication)


def conjuncts_of(term: ValueTerm) -> list[ValueTerm]:
    found = []
    pending = [term]
    while pending:
        term = pending.pop()
        if isinstance(term, Connective) and term.kind == "and":
            pending += (term.right, term.left)
        else:
            found.append(term)
    return found


def yokes_in(term: TypeTerm) -> list[ValueTerm]:
    return [node.transfer for node in term.walk() if isinstance(node, YokedType)]
