"""Derivations of phrases that are given as text."""

from functools import cache

from lingua_core.debugger.derivations.formats import each_node
from lingua_core.debugger.derivations.starting import Bounds, Start
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.standalone import Items, Snippet
from lingua_core.semantics.state import find
from lingua_core.semantics.types import term_in
from lingua_core.syntax.phrases import parse_phrase
from lingua_core.syntax.tree.contents import expressions_of
from lingua_core.syntax.tree.terms import condition_term_of, term_of, transfer_term_of


@cache
def _parsed(text, sort):
    parsed = parse_phrase(text, "data" if sort == "condition" else sort).parsed
    assert not parsed.errors, (text, parsed.errors[0])
    return parsed


def derive_in(state, text, sort, subject=None, error=None, parses=(), **bounds):
    parsed = _parsed(text, sort)
    start = Start([parsed, *parses], state, Bounds(**bounds), error)
    if sort in ("item", "program"):
        return start.row(parsed.root.items, is_program=sort == "program")
    phrase = expressions_of(parsed.root.items[0])[0].phrase
    if sort == "type":
        return start.type(term_in(state, phrase))
    if sort == "transfer":
        return start.transfer(transfer_term_of(phrase), subject)
    read_as = condition_term_of if sort == "condition" else term_of
    return start.data(read_as(phrase, lambda name: find(state, name.text) is not None))


def derive(text, sort="item", after="", on=None, **bounds):
    interpreter = Interpreter()
    before = Items(after)
    assert not before.errors, before.errors
    error = None
    try:
        interpreter.run_file(before.parsed.root)
    except AbstractError as raised:
        error = raised
    try:
        subject = on and interpreter.evaluate(Snippet(on, is_call=False).expression)
    except AbstractError as raised:
        subject = raised
    return derive_in(interpreter.state, text, sort, subject, error, [before.parsed], **bounds)


def nodes(tree):
    return [node for _, node in each_node(tree)]
