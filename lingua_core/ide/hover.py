"""Hover: a phrase's domain and concrete form, what is known of it here, and what such a construct does."""

from __future__ import annotations

from bisect import bisect_left
from typing import assert_never

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.facts import UNKNOWN, anything
from lingua_core.checker.notes import DECLARES, Use
from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.ide.context.attributes import bodies_at
from lingua_core.ide.context.cursor import heading, item_around, span_of, token_at
from lingua_core.ide.context.verdicts import tested_by
from lingua_core.ide.teaching import domains, expansions, lessons
from lingua_core.ide.teaching.layout import Hover, HoverLine, Link
from lingua_core.ide.teaching.lessons import Lesson
from lingua_core.ide.teaching.remarks import WIDEST, Remarks
from lingua_core.semantics.bodies import as_type
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.tree import concrete, expressions, items, types
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.contents import is_unreserved_keyword
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.shapes import SIMPLE_TYPES, attribute_of, in_condition, sort_at, without_parentheses
from lingua_core.syntax.tree.terms import condition_term_of, term_of, type_term_of

_ATOMS = SIMPLE_TYPES | {"NAME", "NUMBER", "WORD", "true", "false", "value"}
_OF_SYMBOL = {"procedure": domains.PROCEDURE, "function": domains.FUNCTION, "type": domains.TYPE}
_Call = expressions.FunctionCall | expressions.BuiltInCall


def hover(analysis: Analysis, offset: int) -> Hover | None:
    token = token_at(analysis.parsed, offset)
    return _Hovering(analysis, analysis.path_to(token)).result() if token else None


class _Hovering:
    """The making of one hover. Each method gives the lesson, and notes the remarks and the concrete form."""

    def __init__(self, analysis: Analysis, path: list[Node]) -> None:
        self._analysis = analysis
        self._path = path
        self._token = path[-1].first
        self._notes = analysis.notes_at(self._token)
        self._sort = sort_at(path)
        self._remarks = Remarks(analysis.parsed, self._notes)
        self._marked: Node = self._token
        self._expansion = ""

    def result(self) -> Hover:
        use = self._analysis.use_of(self._token)
        if use is not None and use.symbol.kind != "unknown":
            lesson = self._name(use)
        else:
            if attribute_of(self._path[-2]) is self._token:
                self._attribute()
            lesson = self._phrase(len(self._path) - (1 if self._is_an_atom() else 2))
        marked = self._token if attribute_of(self._path[-2]) is self._token else self._marked
        categories = lesson.categories or (domains.OF_SORT[self._sort or "data"],)
        equations = [f"{name}: `{domain.equation}`" for name, domain in categories]
        taught = [HoverLine("message", lesson.sentence)]
        if lesson.errors:
            errors = ", ".join(f"`{code}`" for code in lesson.errors)
            taught.append(HoverLine("message", f"Errors of its own: {errors}", brief=""))
        return Hover(
            *span_of(marked),
            domains=[HoverLine("message", equation) for equation in equations],
            concrete_form=shorten(self._expansion, WIDEST),
            remarks=self._remarks.lines,
            lesson=taught,
            pages=[Link("Clause", lesson.page), Link("Domain", categories[0].domain.name)],
        )

    def _is_an_atom(self) -> bool:
        token = self._token
        parent = self._path[-2]
        opens_its_parent = isinstance(parent, _Call | expressions.TransferOperation) and parent.first is token
        if opens_its_parent or attribute_of(parent) is token or is_unreserved_keyword(parent, token):
            return False
        return bool(self._sort) and token.kind in _ATOMS

    def _is_bound(self, name: Token) -> bool:
        return name in self._notes.uses

    def _phrase(self, place: int) -> Lesson:
        """Of the phrase at a place on the path."""
        node: items.AnyNode = self._path[place]  # type: ignore[assignment]
        if isinstance(node, types.TypeExpression) and (self._sort == "type" or not isinstance(node, Token)):
            return self._type(node)
        if isinstance(node, expressions.Expression):
            return self._expression(node)
        if isinstance(node, items.AnyItem):
            return self._item(node)
        if isinstance(node, items.SpecificationClause):
            return self._specification(node)
        match node:
            case items.File() | items.Program():
                return lessons.PROGRAM
            case items.Block():
                before = node.items[bisect_left(node.items, self._token.start, key=start_of) - 1]
                return lessons.DECLARATIONS if isinstance(before, items.Declaration) else lessons.INSTRUCTIONS
            case items.Parameters() | items.Formals() | items.Group():
                self._expand_the_item()
                return lessons.FORMALS
            case expressions.Arguments() if isinstance(self._path[place - 1], items.ProcedureCall):
                self._expand_the_item()
                return lessons.ACTUALS
            case expressions.Arguments() | expressions.Actuals() | expressions.Elements() | types.AttributeType():
                return self._phrase(place - 1)
            case expressions.IndexSelector() | expressions.AttributeSelector():
                return self._phrase(place - 1)
            case expressions.ElementChange() | expressions.AttributeValue():
                return self._phrase(place - 1)
            case _:
                assert_never(node)

    def _name(self, use: Use) -> Lesson:
        symbol = use.symbol
        parent = self._path[-2]
        self._remarks.symbol(use, heading(symbol))
        own = _OF_SYMBOL.get(symbol.kind) or domains.OF_SORT[self._sort or "data"]
        if symbol.role in ("range", "result"):
            self._remarks.verdicts(self._around(self._token))
            if isinstance(symbol.declaration, expressions.RangeExpression):
                return lessons.of_range_name(symbol.declaration.operation)
            return lessons.RESULT
        if use.access == DECLARES:
            lesson = lessons.of_item(parent) if isinstance(parent, items.AnyItem) else lessons.FORMALS
            return lesson._replace(categories=(lesson.categories[0], own))
        if isinstance(parent, expressions.FunctionCall):
            self._remarks.verdicts(tested_by(parent))
            return lessons.FUNCTION_CALL._replace(categories=(own, domains.DATA))
        if isinstance(parent, items.AnyItem) and not self._sort:  # what an instruction calls or assigns
            self._remarks.verdicts(tested_by(parent))
            category = own if symbol.kind == "procedure" else domains.INSTRUCTION
            return lessons.of_item(parent)._replace(categories=(category,))
        self._remarks.verdicts(self._around(self._token))
        if self._sort == "type":
            return lessons.of_type_name(self._token)
        in_a_call = isinstance(parent, expressions.Actuals) and isinstance(self._path[-4], items.ProcedureCall)
        if in_a_call:
            return lessons.ACTUALS._replace(categories=(own,))
        return lessons.of_term(self._token, self._sort)

    def _attribute(self) -> None:
        name = self._token.text
        parent = self._path[-2]
        body = next((body for body in bodies_at(self._analysis, self._path) if name in body.attributes), None)
        if body is None:
            return
        if isinstance(parent, types.AttributeType):
            self._remarks.code(f"{name} as {flat_text(parent.type)}")
            self._remarks.comment(self._token)
        else:
            self._remarks.code(f"{name} as {as_type(body.attributes[name], WIDEST)}")
        self._remarks.say(f"Attribute of `{as_type(body, 100)}`")

    def _expression(self, node: expressions.Expression) -> Lesson:
        """In a chain or a selection, of the one operation under the cursor."""
        parent = self._path[-2]
        inner = without_parentheses(node)
        site = parent.dot if isinstance(parent, expressions.Selector) else self._token
        read = condition_term_of if in_condition(self._path) else term_of
        term = read(inner, self._is_bound)
        is_a_link = isinstance(node, expressions.Chain | expressions.Selection)
        while is_a_link and isinstance(term, concrete.Application | concrete.Connective) and term.site is not site:
            term = term.left
        self._marked = term if is_a_link else node
        # The checker's term may be part of a lifted yoke, but the phrase by itself is what was asked about.
        checked = self._notes.terms.get(site if is_a_link else inner, inner)
        if isinstance(inner, _Call) and not isinstance(term, concrete.Call) and inner.callee.text in BUILT_INS:
            self._remarks.code(BUILT_INS[inner.callee.text].signature)
        self._remarks.fact(self._notes.facts.get(checked, UNKNOWN))
        operands = [] if isinstance(checked, Token) else list(checked.children)
        tested = tested_by(term.phrase) if isinstance(term, concrete.Call) else []
        is_whole = self._marked.end == node.end
        self._remarks.verdicts([*tested, *operands, checked, *(self._around(node) if is_whole else ())])
        self._expansion = expansions.of_term(self._analysis.parsed, term, self._marked, self._sort or "data")
        return lessons.of_term(term, self._sort)

    def _around(self, node: Node) -> list[Node]:
        """A phrase and the parentheses around it: a yoke is tested on the whole assigned expression."""
        place = self._path.index(node)
        while isinstance(self._path[place - 1], expressions.Parentheses):
            place -= 1
        return self._path[place : self._path.index(node) + 1]

    def _type(self, node: types.TypeExpression) -> Lesson:
        if attribute_of(self._path[-2]) is self._token:
            return lessons.ATTRIBUTE
        self._marked = node
        base = node
        while isinstance(base, types.With | types.EnclosedType):
            base = base.type
        known = self._notes.type_of(node) or self._notes.type_of(base)
        self._remarks.body(anything(known.body if known else None))
        if isinstance(node, types.With):
            self._remarks.say(f"Yoke: `{shorten(flat_text(node.transfer), WIDEST)}`")
        elif known is not None and known.yoke is not None and not isinstance(node, Token):
            self._remarks.yoke(known.yoke)
        term = type_term_of(node, self._is_bound)
        self._expansion = expansions.of_term(self._analysis.parsed, term, node, "type")
        return lessons.of_type(node)

    def _item(self, item: items.AnyItem) -> Lesson:
        if isinstance(item, items.Assignment | items.PartAssignment) and self._token is item.sign:
            self._remarks.fact(self._notes.fact_of(item.value))
        if isinstance(item, items.PartAssignment):
            sites = [site for selector in item.selectors for site in (selector.bracket, selector.dot)]
            terms = [self._notes.terms[site] for site in sites if site in self._notes.terms]
            self._remarks.verdicts([operand for term in terms for operand in term.children])
        self._remarks.verdicts(tested_by(item))
        self._expand_the_item()
        return lessons.of_item(item)

    def _specification(self, clause: items.SpecificationClause) -> Lesson:
        self._marked = clause
        self._remarks.verdicts(tested_by(clause))
        self._expansion = expansions.of_specification(self._analysis.parsed, clause, self._is_bound)
        return lessons.of_specification(clause)

    def _expand_the_item(self) -> None:
        if item := item_around(self._path):
            self._expansion = expansions.of_item(self._analysis.parsed, item)
