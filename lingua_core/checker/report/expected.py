"""The body that a place asks for, and the advice that rests on it: for an empty list, and for a wrong literal."""

from __future__ import annotations

import re
from itertools import pairwise

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.facts import UNKNOWN
from lingua_core.checker.notes import Finding, Notes
from lingua_core.diagnostics.diagnostic import Diagnostic, Fix, Related, replacement, shorten
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body, a_body, sequence_body
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.parsing.lexer import MAX_FRACTION_DIGITS, MAX_WHOLE_DIGITS
from lingua_core.syntax.tree import expressions
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Application, Term
from lingua_core.syntax.tree.items import BlockFunction
from lingua_core.syntax.tree.terms import attribute_named

_NUMERAL = re.compile(rf"-?[0-9]{{1,{MAX_WHOLE_DIGITS}}}(\.[0-9]{{1,{MAX_FRACTION_DIGITS}}})?")
_SIMPLE_SAMPLES = {NUMBER: "0", WORD: "''", BOOLEAN: "false"}
_LONGEST_SAMPLE = 2_000


def sample_of(body: Body, room: int = _LONGEST_SAMPLE) -> str | None:
    """A plain data expression of this body; None if it would not fit into `room` characters."""
    if room <= 0:
        return None
    if body in _SIMPLE_SAMPLES:
        return _SIMPLE_SAMPLES[body]
    if body.kind != "record":
        element = sample_of(body.element, room - len("pop(list [])"))
        if element is None:
            return None
        return f"pop(list [{element}])" if body.kind == "list" else f"array [{element}]"
    pairs = []
    for name, inner in body.attributes.items():
        value = sample_of(inner, room - len(name))
        if value is None:
            return None
        pairs.append(f"{name} <= {value}")
        room -= len(pairs[-1])
    return f"record {', '.join(pairs)} ee" if pairs else None


def with_empty_list(error: Diagnostic, analysis: Analysis) -> Diagnostic:
    """A syntax error on `list []` or `[]`, with the way to write the empty list that is wanted there."""
    parsed = analysis.parsed
    if not re.fullmatch(r"(list\s*)?\[\s*\]", parsed.text[error.start : error.end]):
        return error
    # Recovery has put one invented name in its place.
    names = (token for token in parsed.tokens if token.flaw and error.start <= token.start <= error.end)
    name = next((token for token in names if token.kind == "NAME"), None)
    body = _body_expected_at(analysis.path_to(name), analysis.notes_at(name)) if name else None
    sample = sample_of(body) if body is not None and body.kind == "list" else None
    if sample is None:
        return error
    shown = shorten(sample, 80)
    fix = Fix(f"Write `{shown}`", (replacement(parsed.text, error.start, error.end, sample),), certain=True)
    message = f"an empty list is made by popping its only element, which shows what it will hold: `{shown}`"
    return error._replace(message=message, notes=(), fixes=(fix,))


def with_misfit(diagnostic: Diagnostic, finding: Finding, analysis: Analysis) -> Diagnostic:
    """For a wrong body: the part of a literal that is to blame, and a fix if quotes make the difference."""
    if finding.code not in ("no-coherence", "body-mismatch", "number-expected", "boolean-expected"):
        return diagnostic
    notes = analysis.notes_at(finding.node)
    place = finding.node.phrase if isinstance(finding.node, Term) else finding.node
    wanted = _body_for_operand(finding, notes) if finding.term else notes.expected.get(place, UNKNOWN).body
    if wanted is None or not isinstance(place, expressions.Expression) or place.end != finding.node.end:
        return diagnostic
    part, wanted = _innermost_misfit(place, wanted, notes)
    found = notes.fact_of(part).body
    if part is not place and found is not None:
        label = f"this is {a_body(found)}, where {a_body(wanted)} is needed"
        diagnostic = diagnostic._replace(related=(*diagnostic.related, Related(part.start, part.end, label)))
    written = analysis.parsed.source_of(part)
    meant = _requoted(part, wanted)
    if meant is None:
        return diagnostic
    advice = f"a word stands in quotes: `{meant}`" if wanted is WORD else f"quotes make `{written}` a word"
    fix = Fix(f"Write `{meant}`", (replacement(analysis.parsed.text, part.start, part.end, meant),))
    return diagnostic._replace(message=f"{diagnostic.message}; {advice}", fixes=(fix,))


def _requoted(literal: Node, wanted: Body) -> str | None:
    if literal.kind == "NUMBER" and wanted is WORD:
        return f"'{literal.text}'"
    inside = literal.text[1:-1] if literal.kind == "WORD" else ""
    is_number = wanted is NUMBER and _NUMERAL.fullmatch(inside) is not None
    is_truth = wanted is BOOLEAN and inside in ("true", "false")
    return inside if is_number or is_truth else None


def _body_for_operand(finding: Finding, notes: Notes) -> Body | None:
    """The body with which an operation would accept the operand that it refuses."""
    term = finding.term
    if not isinstance(term, Application) or finding.node not in term.operands:
        return None
    bodies = {operand: notes.facts.get(operand, UNKNOWN).body for operand in term.operands}
    candidates = [NUMBER, BOOLEAN]
    for operand, body in bodies.items():
        if body is not None and operand is not finding.node:
            candidates.append(body)
            candidates.append(body.element if body.kind in ("list", "array") else body.attributes.get(term.text, body))
    for candidate in candidates:
        tried = [candidate if operand is finding.node else body for operand, body in bodies.items()]
        try:
            OPERATIONS[term.kind].rule(*tried, *attribute_named(term))
        except AbstractError:
            continue
        return None if term.kind == "glue" else candidate
    return None


def _parts_of(literal: Node, body: Body) -> list[tuple[expressions.Expression, Body]]:
    """The parts of a phrase, each with the body that it needs if the whole is to have this one."""
    match literal:
        case expressions.Parentheses():
            return [(literal.inner, body)]
        case expressions.ConditionalExpression():
            return [(literal.yes, body), (literal.no, body)]
        case expressions.RecordLiteral():
            pairs = [pair for pair in literal.pairs if pair.attribute.text in body.attributes]
            return [(pair.value, body.attributes[pair.attribute.text]) for pair in pairs]
        case expressions.ListLiteral() | expressions.ArrayLiteral() if literal.first.kind == body.kind:
            return [(element, body.element) for element in literal.elements.expressions]
        case expressions.KeywordForm() if body.kind == "list" and literal.operation == "pop":
            return [(literal.operands[0], body)]
    return []


def _innermost_misfit(
    phrase: expressions.Expression, wanted: Body, notes: Notes
) -> tuple[expressions.Expression, Body]:
    for part, its_body in _parts_of(phrase, wanted):
        found = notes.fact_of(part).body
        if found is not None and found.shape is not its_body.shape:
            return _innermost_misfit(part, its_body, notes)
    return phrase, wanted


def _body_expected_at(path: list[Node], notes: Notes) -> Body | None:
    """Of the expression at the end of a path from the root."""
    expected: dict[Node, Body] = {}
    for parent, node in pairwise(path):
        body = expected.get(node) or notes.expected.get(node, UNKNOWN).body or _by_its_neighbour(parent, node, notes)
        if body is not None:
            expected[node] = body
            expected.update(_parts_of(node, body))
    return expected.get(path[-1])


def _by_its_neighbour(parent: Node, node: Node, notes: Notes) -> Body | None:
    match parent:
        case BlockFunction() if node is parent.result:
            declared = notes.type_of(parent.result_type)
            return declared.body if declared else None
        case expressions.Chain() if parent.signs[0].kind in ("=", "<>"):
            left, right = parent.operands
            return notes.fact_of(right if node is left else left).body
        case expressions.ConditionalExpression() if node is not parent.condition:
            return notes.fact_of(parent.no if node is parent.yes else parent.yes).body
        case expressions.KeywordForm() if parent.operation == "push" and node is parent.operands[1]:
            element = notes.fact_of(parent.operands[0]).body
            return element and sequence_body("list", element)
        case expressions.KeywordForm() if parent.attribute and parent.operation == "change-rec":
            record = notes.fact_of(parent.operands[0]).body
            return record.attributes.get(parent.attribute.text) if record and node is parent.operands[1] else None
    return None
