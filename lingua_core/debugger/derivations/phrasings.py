"""How a derivation names each phrase: its clause, its concrete form, and the parts that it may evaluate."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import assert_never, cast

from lingua_core.debugger.derivations.visits import Phrasing
from lingua_core.diagnostics.diagnostic import edited_part, shorten
from lingua_core.semantics import blocks
from lingua_core.semantics.calls import EXPORT
from lingua_core.semantics.clauses.table import clause_of_block, clause_of_item, clause_of_term, clause_of_type
from lingua_core.semantics.notation import Clause
from lingua_core.semantics.types import TRANSFER_EXPRESSION
from lingua_core.syntax.document import Parse
from lingua_core.syntax.parsing.lexer import lex
from lingua_core.syntax.printing.rewriting import Rewriter
from lingua_core.syntax.printing.spelling import Concrete
from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Node, Page, Token, start_of
from lingua_core.syntax.tree.concrete import Call, Old, TypeTerm, ValueTerm, YokedType
from lingua_core.syntax.tree.contents import held_by
from lingua_core.syntax.tree.expressions import Expression, FunctionCall
from lingua_core.syntax.tree.terms import always, assigned_term, term_of, transfer_term_of

_LONGEST_PHRASE = 4_000


def _spelt(term: ValueTerm | TypeTerm, sort: str) -> str:
    return shorten(Concrete().spell(term, sort) or "value", _LONGEST_PHRASE)


def of_term(term: ValueTerm, sort: str) -> Phrasing:
    def operands() -> list[Phrasing]:
        parts = () if isinstance(term, Call | Old) else cast("Sequence[ValueTerm]", term.children)
        return [of_term(part, sort) for part in parts]

    return Phrasing(clause_of_term(term, sort), term, term, cache(lambda: _spelt(term, sort)), operands)


def of_transfer(term: ValueTerm) -> Phrasing:
    return Phrasing(TRANSFER_EXPRESSION, term, term, cache(lambda: _spelt(term, "transfer")))


def of_type(term: TypeTerm) -> Phrasing:
    def operands() -> list[Phrasing]:
        if isinstance(term, YokedType):
            return [of_type(term.base), of_transfer(term.transfer)]
        return [of_type(part) for part in cast("Sequence[TypeTerm]", term.children)]

    return Phrasing(clause_of_type(term), term, term, cache(lambda: _spelt(term, "type")), operands)


def of_binding(item: items.VariableDeclaration | items.TypeDefinition, name: Token, its_type: TypeTerm) -> Phrasing:
    words = ("let", "be", "tel") if isinstance(item, items.VariableDeclaration) else ("set", "as", "tes")

    def spell() -> str:
        return f"{words[0]} {name.text} {words[1]} {_spelt(its_type, 'type')} {words[2]}"

    return Phrasing(clause_of_item(item), item, item, spell, lambda: [of_type(its_type)])


def of_passing(clause: Clause, call: FunctionCall | items.ProcedureCall) -> Phrasing:
    return Phrasing(clause, call.callee, call.callee, lambda: call.callee.text)


def _of_expression(expression: Expression) -> Phrasing:
    return of_term(term_of(expression, always), "data")


class Phrasings:
    """Those of items, which are restored in the text of one of the `parses`."""

    def __init__(self, parses: Sequence[Parse]) -> None:
        self._sources: dict[Page, tuple[Parse, Rewriter]] = {}
        for parsed in parses:
            self._sources.update(dict.fromkeys({token.page for token in parsed.tokens}, (parsed, Rewriter(parsed))))

    def of_item(self, item: items.AnyItem) -> Phrasing:
        is_several = isinstance(item, items.VariableDeclaration) and len(item.names) > 1
        clause = blocks.PREAMBLE if is_several else clause_of_item(item)
        return Phrasing(clause, item, item, cache(lambda: self._concrete(item)), lambda: self._parts_of(item))

    def of_block(self, row: list[items.AnyItem], *, is_program: bool = False) -> Phrasing:
        if len(row) == 1 and not is_program:
            return self.of_item(row[0])
        clause = clause_of_block(row, is_program=is_program)

        def spell() -> str:
            texts = [self._concrete(item) for item in row]
            if clause is blocks.PROGRAM and row[-1].declares:
                texts.append("skip")
            text = "; ".join(texts)
            return shorten(f"begin-program {text} end-program" if clause is blocks.PROGRAM else text, _LONGEST_PHRASE)

        return Phrasing(clause, row[0], row[-1], cache(spell), lambda: [self.of_item(item) for item in row])

    def of_specification(self, clause: items.SpecificationClause) -> Phrasing:
        def spell() -> str:
            phrases = clause.measures if isinstance(clause, items.Decreases) else [clause.condition]
            rewriter = self._sources[clause.first.page][1]
            return f"{clause.keyword.text} {', '.join([rewriter.spell(phrase, 'data') for phrase in phrases])}"

        return Phrasing(clause_of_item(clause), clause, clause, cache(spell))

    def of_export(self, function: items.BlockFunction) -> Phrasing:
        def spell() -> str:
            rewriter = self._sources[function.first.page][1]
            return f"return {rewriter.spell(function.result, 'data')} as {rewriter.spell(function.result_type, 'type')}"

        return Phrasing(EXPORT, function.return_keyword, function.result_type, cache(spell))

    def _of_part(self, part: Node) -> Phrasing:
        if isinstance(part, items.Block):
            return self.of_block(part.items)
        return _of_expression(cast(Expression, part))

    def _parts_of(self, item: items.AnyItem) -> list[Phrasing]:
        match item:
            case items.Assignment() | items.PartAssignment():
                return [of_term(assigned_term(item, always), "data")]
            case items.Structured():
                parts = sorted(held_by(item, "data", "items"), key=start_of)
                return [self._of_part(part) for part in parts]
            case items.YokeReplacement():
                return [of_transfer(transfer_term_of(item.transfer))]
            case items.Assertion() | items.Skip() | items.ProcedureCall():
                return []
            case items.VariableDeclaration() | items.TypeDefinition() | items.Multiprocedure():
                return []
            case items.ProcedureDeclaration() | items.BlockFunction() | items.ExpressionFunction():
                return []
            case _:
                assert_never(item)

    def _concrete(self, item: items.AnyItem) -> str:
        """On one line, without comments."""
        parsed, rewriter = self._sources[item.first.page]
        text = edited_part(parsed.text, item.start, item.end, rewriter.edits(item))
        tokens = lex(text, 0, Page(0))[0]
        pieces = []
        for before, token in zip([None, *tokens], tokens, strict=False):
            if before is not None and token.start > before.end and token.kind != ";":
                pieces.append(" ")
            pieces.append(token.source)
        return shorten("".join(pieces).strip(), _LONGEST_PHRASE)
