"""Which body an expression should have where it is about to be typed, and which body the one just typed has."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeGuard

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, options_of
from lingua_core.ide.context.calls import open_call
from lingua_core.ide.context.cursor import declared_body, routine_around, visible_symbol
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, SIMPLE_BODIES, WORD, Body, coherent
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.constructs import CONSTRUCTS
from lingua_core.syntax.prospects import Prospect, prospect_at
from lingua_core.syntax.tree import expressions
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.forms import FORMS
from lingua_core.syntax.tree.items import Assignment, BlockFunction

_LONGEST_SELECTION = 200  # tokens
_DEEPEST = 12  # open constructs
# The tokens after which a part of a construct starts, each with the construct.
_PARTS = {("[", "["), (",", "["), ("<=", "record"), ("<=", "change-arr"), ("then", "if"), ("else", "if")}
_BRACKET_DEPTHS = {")": 1, "]": 1, "(": -1, "[": -1}  # as read from right to left
_AFTER_CONNECTIVES = dict.fromkeys(("and", "or", "not", "implies"), BOOLEAN)
_BODY_OF_HOLE = {"CONDITION": BOOLEAN, "ERROR": WORD, "MEASURE": NUMBER, "NUMBER": NUMBER}


class Wanted(NamedTuple):
    """A test of the bodies that will do at a place. `body` is there if only one will."""

    fits: Callable[[Body], bool]
    body: Body | None = None


def wanted_after(analysis: Analysis, prospect: Prospect) -> Wanted | None:
    previous = prospect.before[0]
    if previous.kind in (":=", "=", "<>"):
        bodies = bodies_ending_at(analysis, prospect.before[1])
        if previous.kind == ":=" and bodies:
            return Wanted(lambda body: coherent(body, bodies[0]), bodies[0])
        return _exactly(bodies[0] if bodies else None)
    if previous.kind == "return":
        routine = routine_around(analysis.path_to(previous))
        use = analysis.use_of(routine.name) if isinstance(routine, BlockFunction) else None
        return _exactly(declared_body(analysis, use.symbol) if use else None)
    if body := _body_after_a_word(prospect):
        return _exactly(body)
    if (previous.kind, prospect.before[1].kind) == ("[", "."):
        return _exactly(NUMBER)
    inner = prospect.open[0] if prospect.open else None
    if inner and inner.words[-1] is previous and inner.kind in FORMS:
        lead_ins = FORMS[inner.kind].around_operands()[:-1]
        position = next((at for at, text in enumerate(lead_ins) if text.split()[-1] == previous.text), None)
        return None if position is None else _as_operand(inner.kind, position)
    if inner and (previous.kind, inner.kind) in _PARTS:
        return _as_part(analysis, prospect) if len(prospect.open) < _DEEPEST else None
    if _is_an_operator(previous):
        return _as_operand(previous.kind, 1)
    return _as_argument(analysis, previous.end) if previous.kind in ("(", ",", "val", "ref") else None


def _body_after_a_word(prospect: Prospect) -> Body | None:
    """Where the keyword before the place settles it."""
    previous = prospect.before[0]
    if previous.text in _AFTER_CONNECTIVES:
        return BOOLEAN
    if prospect.open and prospect.open[0].words[-1] is previous and not prospect.open[0].in_block:
        return _BODY_OF_HOLE.get(prospect.open[0].hole)
    construct = CONSTRUCTS.get(previous.text)
    return _BODY_OF_HOLE.get(construct.hole_after.get(previous.text, "")) if construct else None


def wanted_at(analysis: Analysis, first: Token) -> Wanted | None:
    """Of the expression that starts with a token."""
    prospect = prospect_at(analysis.parsed, first.start)
    return wanted_after(analysis, prospect) if prospect and prospect.begins & {"data", "transfer"} else None


def body_wanted_at(analysis: Analysis, name: Token) -> Body | None:
    """Of a name that stands in an expression."""
    buffer = analysis.parsed.buffer
    following = buffer.tokens[buffer.index_at(name.start) + 1]
    wanted = _as_operand(following.kind, 0) if _is_an_operator(following) else wanted_at(analysis, name)
    if wanted is None:
        return None
    return wanted.body or next((body for body in (NUMBER, WORD, BOOLEAN) if wanted.fits(body)), None)


def bodies_ending_at(analysis: Analysis, last: Token) -> list[Body]:
    """Of the operand that ends with a token; more than one if paths differ."""
    first, selectors = selection_ending_at(analysis, last)
    bodies = _bodies_of_atom(analysis, first)
    for attribute in selectors:
        if attribute is None:
            bodies = [body.element for body in bodies if body.kind == "array"]
        else:
            bodies = [body.attributes[attribute] for body in bodies if attribute in body.attributes]
    return bodies


def selection_ending_at(analysis: Analysis, last: Token) -> tuple[Token, list[str | None]]:
    """The last token of what is selected from, and each selector's attribute, or None for an index."""
    tokens = analysis.parsed.buffer.tokens
    end = analysis.parsed.buffer.index_at(last.start)
    selectors: list[str | None] = []
    depth = 0
    for index in range(end, max(1, end - _LONGEST_SELECTION), -1):
        if index > end:
            continue
        kind = tokens[index].kind
        depth += _BRACKET_DEPTHS.get(kind, 0)
        if not depth:
            if index == end or tokens[index - 1].kind != "." or tokens[index - 2].kind == "array":
                break
            selectors.insert(0, tokens[index + 1].text if kind == "(" else None)
            end = index - 2
    return tokens[end], selectors


def _bodies_of_atom(analysis: Analysis, last: Token) -> list[Body]:
    path = analysis.path_to(last)
    notes = analysis.notes_at(last)
    is_attribute = len(path) > 1 and isinstance(path[-2], expressions.CurrentAttribute)
    if last.kind == "NAME" and not is_attribute:
        use = analysis.use_of(last)
        symbol = use.symbol if use else visible_symbol(analysis, path, last)
        body = declared_body(analysis, symbol) if symbol and symbol.kind == "variable" else None
        declared = [body] if body else []
        parent = path[-2] if use else None
        if isinstance(parent, Assignment) and parent.target is last:  # its slot has what is being assigned
            return bodies_of(notes.expected.get(parent.value, UNKNOWN)) or declared
        return (bodies_of(use.slot.fact) if use and use.slot else []) or declared
    atoms = [node for node in path if node.last is last and _is_an_atom(node)]
    return bodies_of(notes.fact_of(atoms[0])) if atoms else []


def bodies_of(fact: Fact) -> list[Body]:
    return [option.body for option in options_of(fact) if option.body is not None]


def _is_an_atom(node: Node) -> TypeGuard[expressions.Expression]:
    operators = expressions.Chain | expressions.Negation | expressions.Minus
    return isinstance(node, expressions.Expression) and not isinstance(node, operators)


def _is_an_operator(token: Token) -> bool:
    return token.kind in OPERATIONS and token.kind not in (*FORMS, "not", "small-number")


def _exactly(wanted: Body | None) -> Wanted | None:
    return Wanted(lambda body: body.shape is wanted.shape, wanted) if wanted else None


def _as_operand(operation: str, position: int) -> Wanted | None:
    """The operation's own rule is asked, with the other operands unknown."""
    form = FORMS.get(operation)
    count = len(form.operands) if form else 2
    attribute = [""] if form and form.attribute_place is not None else []

    def fits(body: Body) -> bool:
        try:
            OPERATIONS[operation].rule(*[body if place == position else None for place in range(count)], *attribute)
        except AbstractError as error:
            return error.code == "unknown-attribute"  # none was named
        return True

    takes_anything = all(fits(body) for body in SIMPLE_BODIES.values())
    return None if position >= count or takes_anything else Wanted(fits)


def _as_part(analysis: Analysis, prospect: Prospect) -> Wanted | None:
    """An element, an attribute or a branch is wanted by what is wanted of the whole."""
    inner = prospect.open[0]
    first = inner.before[0] if inner.kind == "[" and inner.before else inner.opener
    whole = wanted_at(analysis, first) if first.kind in ("array", "list", "record", "if") else None
    if whole is None or first.kind == "if":
        return whole
    if whole.body is None or whole.body.kind != first.kind:
        return None
    return _exactly(
        whole.body.attributes.get(prospect.before[1].text) if first.kind == "record" else whole.body.element
    )


def _as_argument(analysis: Analysis, offset: int) -> Wanted | None:
    call = open_call(analysis, offset)
    if call is None:
        return None
    if isinstance(call.callee, str):
        return _as_operand(call.callee, call.position)
    parameters = call.callee.summary.parameters if call.callee.summary else ()
    bodies = [each.type.body for each in parameters if each.by_reference == call.by_reference]
    return _exactly(bodies[call.position]) if call.position < len(bodies) else None
