"""What completion proposes, one function a kind."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from lingua_core.checker.symbols import Symbol
from lingua_core.diagnostics.diagnostic import Edit, shorten
from lingua_core.ide import snippets
from lingua_core.ide.teaching import lessons
from lingua_core.semantics.bodies import Body, as_type
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.tree.forms import FORMS, OLD
from lingua_core.syntax.tree.items import Routine
from lingua_core.syntax.tree.terms import ALIASES


class Proposal(NamedTuple):
    """One entry of the list that completion offers."""

    label: str
    kind: str  # "keyword", "snippet", "record", "attribute", "error", or the kind of a symbol
    detail: str = ""
    snippet: str = ""  # what to insert, where that is not the label
    also: Edit | None = None
    preselect: bool = False
    documentation: str = ""  # a message, with code in backticks

    @property
    def filter_text(self) -> str:
        return self.label.split()[0] if self.snippet else self.label


def keyword(word: str, in_an_expression: bool) -> Proposal:
    taught = in_an_expression and word in OPERATIONS
    return Proposal(word, "keyword", documentation=lessons.of_operation(word).sentence if taught else "")


def construct(snippet: str) -> Proposal:
    return Proposal(" ".join(snippets.without_placeholders(snippet).split()), "snippet", "", snippet)


def named_snippet(found: snippets.NamedSnippet) -> Proposal:
    return Proposal(found.name, "snippet", found.purpose, found.snippet)


def errors() -> list[Proposal]:
    return [Proposal(f"'{code}'", "error") for code in ABSTRACT_ERRORS]


def record_literal(body: Body) -> Proposal:
    literal = snippets.literal_of(body)
    return Proposal(shorten(snippets.without_placeholders(literal)), "record", "", literal)


def attribute(name: str, body: Body, enclosed: bool) -> Proposal:
    return Proposal(name, "attribute", as_type(body, 60), f"({name})" if enclosed else "")


def aliases(bound: Iterable[str]) -> list[Proposal]:
    meanings = ALIASES | {"integer": "number with whole(value)"}
    return [Proposal(alias, "type", meaning) for alias, meaning in meanings.items() if alias not in bound]


def built_in(name: str, with_arguments: bool) -> Proposal:
    snippet = snippets.of_form(FORMS[name]) if with_arguments else ""
    return Proposal(name, "function", FORMS[name].signature, snippet, documentation=lessons.of_operation(name).sentence)


def old(with_arguments: bool) -> Proposal:
    snippet = snippets.of_form(snippets.OLD_FORM) if with_arguments else ""
    return Proposal(OLD, "function", snippets.OLD_FORM.signature, snippet, documentation=snippets.OLD_SENTENCE)


def result_of(operation: str) -> Body | None:
    """Where that does not depend on the operands."""
    return OPERATIONS[operation].rule(*[None] * len(FORMS[operation].operands))


def declared(symbol: Symbol, body: Body | None, with_arguments: bool) -> Proposal:
    routine = symbol.declaration
    detail = as_type(body, 60) if body else symbol.kind
    if symbol.is_parameter or not isinstance(routine, Routine):
        return Proposal(symbol.name.text, symbol.kind, detail)
    if symbol.kind == "procedure":
        detail = shorten(flat_text(routine.parameters), 60)
    return Proposal(symbol.name.text, symbol.kind, detail, snippets.call_of(routine) if with_arguments else "")
