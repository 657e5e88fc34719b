"""Completion: only what fits at the cursor, the likeliest first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.ranges.facts import options_of
from lingua_core.checker.symbols import Symbol
from lingua_core.diagnostics.diagnostic import Edit, shorten
from lingua_core.ide import snippets
from lingua_core.ide.cursor import routine_around, visible_symbols
from lingua_core.ide.expectations import Expectation, expectation_at
from lingua_core.ide.outline import matches
from lingua_core.ide.signature_help import open_call
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body, as_type
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.recovery.recognizer import open_tokens
from lingua_core.syntax.recovery.repairs import CLOSERS
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.shapes import DECLARATIONS, TYPE_ALIASES, inner_items
from lingua_core.syntax.tree.terms import Term

MOST_NAMES = 100
_DECLARING = frozenset({"let", "set", "proc", "fun", "begin"})
_AWAITED = CLOSERS | {"then", "else", "do", "return", "be", "as", "on", "at", "by", "new", "to", "from", "of-value"}
_BODY_AFTER = {
    **dict.fromkeys(("+", "-", "*", "/", "<", ">", ">="), NUMBER),
    **dict.fromkeys(("if", "while", "and", "or", "not"), BOOLEAN),
    **dict.fromkeys(("glue", "if-error"), WORD),
}


class Proposal(NamedTuple):
    label: str
    kind: str  # "keyword", "snippet", "attribute", "error", or the kind of a symbol
    detail: str = ""
    snippet: str = ""  # what to insert, where that is not the label
    also: Edit | None = None
    preselect: bool = False
    documentation: str = ""

    @property
    def filter_text(self) -> str:
        return self.label.split()[0] if self.snippet else self.label


class Completions(NamedTuple):
    start: int
    end: int
    proposals: list[Proposal]
    incomplete: bool = False  # there are more names, so ask again as the word grows
    finished: bool = False

    @property
    def word_end(self) -> int:
        return self.end


def complete(analysis: Analysis, offset: int) -> Completions:
    buffer, lines = analysis.parsed.buffer, analysis.lines
    token = buffer.tokens[max(0, buffer.index_at(offset - 1))]
    within = token.start < offset <= token.end
    if buffer.comments_between(lines.line_start(offset), offset) or (within and token.kind == "NUMBER"):
        return Completions(offset, offset, [])
    if within and token.kind == "WORD" and (offset < token.end or token.flaw == "open-word"):
        handler = buffer.tokens[buffer.index_at(token.start) - 1].kind == "if-error"
        return Completions(token.start, offset if token.flaw else token.end, _errors() if handler else [])
    start = token.start if within and (token.kind == "NAME" or token.kind in KEYWORDS) else offset
    if within and token.kind == "-":  # on the way to `if-error`, say
        word = buffer.tokens[buffer.index_at(token.start) - 1]
        typed = lines.text[word.start : offset]
        if word.end == token.start and any(each.startswith(typed) for each in _hyphenated(analysis, word)):
            start = word.start
    expectation = expectation_at(analysis, start)
    if expectation is None:
        return Completions(start, offset, [])
    completer = _Completer(analysis, expectation, start, lines.text[start:offset])
    proposals = list({proposal[:2]: proposal for proposal in completer.proposals()}.values())
    return Completions(start, offset, proposals, completer.incomplete)


def _hyphenated(analysis: Analysis, word: Token) -> Iterable[str]:
    return (*KEYWORDS, *visible_symbols(analysis, analysis.path_to(word), word.start))


def _errors() -> list[Proposal]:
    return [Proposal(f"'{code}'", "error") for code in ABSTRACT_ERRORS]


def _attributes(bodies: Iterable[Body | None], form: str = "{}") -> list[Proposal]:
    pairs = [pair for body in bodies if body is not None for pair in body.attributes.items()]
    return [Proposal(name, "attribute", as_type(inner, 60), form.format(name)) for name, inner in pairs]


class _Completer:
    def __init__(self, analysis: Analysis, expectation: Expectation, start: int, typed: str) -> None:
        self._analysis = analysis
        self._at = expectation
        self._start = start
        self._typed = typed
        self.incomplete = False

    @cached_property
    def _symbols(self) -> dict[str, Symbol]:
        return visible_symbols(self._analysis, self._at.path, self._start)

    def proposals(self) -> Iterator[Proposal]:
        at = self._at
        expected = at.recognizer.expected(at.stack)
        yield from self._attributes(expected)
        yield from self._for(expected)
        separated = at.recognizer.shift(at.stack, ";")
        if separated and self._analysis.lines.opens_line(self._start):
            # The next item can be started before the `;` is typed.
            self._at = at._replace(stack=separated)
            semicolon = Edit(at.before[0].end, at.before[0].end, ";")
            fresh = [kind for kind in at.recognizer.expected(separated) if kind not in expected]
            yield from (proposal._replace(also=semicolon) for proposal in self._for(fresh))

    def _for(self, expected: list[str]) -> Iterator[Proposal]:
        at = self._at
        is_argument = "NUMBER" in expected and at.previous() in ("(", ",", "val", "ref") and self._in_arguments()
        keywords = self._keywords([kind for kind in expected if not is_argument or kind in ("val", "ref", "empty-ap")])
        yield from (Proposal(word, "keyword") for word in keywords if word in _AWAITED)
        wanted = self._wanted_body() if "NUMBER" in expected else None
        if at.previous() == "if-error":
            yield from _errors()
        if wanted is not None and wanted.attributes and not is_argument:
            literal = snippets.literal_of(wanted)
            yield Proposal(shorten(snippets.without_placeholders(literal)), "record", "", literal)
        if "NAME" in expected:
            yield from self._names(self._kinds_of_name(expected, is_argument), wanted)
        forms = snippets.TRANSFER_SNIPPETS if "value" in expected else snippets.PHRASE_SNIPPETS
        if "skip" in expected or (at.stack[1] == 0):
            forms = {**forms, **snippets.ITEM_SNIPPETS}
        for word in keywords:
            yield Proposal(word, "keyword")
            if word in forms:
                yield Proposal(" ".join(snippets.without_placeholders(forms[word]).split()), "snippet", "", forms[word])
        if "list-type" in expected:
            yield from (Proposal(alias, "type", meaning) for alias, meaning in TYPE_ALIASES.items())

    def _keywords(self, expected: list[str]) -> list[str]:
        at, found = self._at, []
        for word in sorted(KEYWORDS.intersection(expected)):
            after = at.recognizer.shift(at.stack, word)
            if word in _DECLARING and "skip" in expected and not self._in_preamble():
                continue
            if word == "end" and after is not None:
                found += [f"end {kind}" for kind in at.recognizer.expected(after)]
            elif word != "fi" or "else" not in expected:
                found.append(word)
        return found

    def _in_preamble(self) -> bool:
        if any(token.kind in ("then", "do") for token in open_tokens(self._at.stack)):
            return False
        first = next((i for i in inner_items(routine_around(self._at.path)) if i.kind not in _PREAMBLE), None)
        return first is None or first.end > self._start or first.start >= self._start

    def _in_arguments(self) -> bool:
        opened = open_tokens(self._at.stack)
        place = next((place for place, token in enumerate(opened) if token.kind not in (",", "val", "ref")), 0)
        return [token.kind for token in opened[place : place + 2]] == ["(", "NAME"]

    def _kinds_of_name(self, expected: list[str], is_argument: bool) -> tuple[str, ...]:
        if "list-type" in expected:
            return ("type",)
        if self._at.previous() == "call":
            return ("procedure",)
        if "NUMBER" in expected and "value" not in expected and not is_argument:
            return "variable", "function"
        return ("variable",) if "NUMBER" in expected or "skip" in expected or self._at.previous() == "yoke" else ()

    def _names(self, kinds: tuple[str, ...], wanted: Body | None) -> Iterator[Proposal]:
        def body_of(symbol: Symbol) -> Body | None:
            return symbol.summary.result.body if symbol.summary else symbol.type.body

        found = [symbol for symbol in self._symbols.values() if symbol.kind in kinds] if kinds else []
        if len(found) > MOST_NAMES:
            self.incomplete = True
            starting = [symbol for symbol in found if symbol.name.text.startswith(self._typed)]
            loose = (symbol for symbol in found if matches(self._typed, symbol.name.text))
            found = (
                starting if len(starting) >= MOST_NAMES else [*dict.fromkeys([*starting, *islice(loose, MOST_NAMES)])]
            )
        if wanted is not None:
            found.sort(key=lambda symbol: (body := body_of(symbol)) is None or body.shape is not wanted.shape)
        for symbol in found[:MOST_NAMES]:
            body = body_of(symbol)
            yield Proposal(symbol.name.text, symbol.kind, as_type(body, 60) if body else symbol.kind)

    def _wanted_body(self) -> Body | None:
        at = self._at
        if at.previous() in (":=", "=", "<>") and (symbol := self._symbols.get(at.before[1].text)):
            return symbol.type.body
        if at.previous() == "return":
            use = self._analysis.use_of(routine_around(at.path).children[1])
            return use.symbol.summary.result_type.body if use and use.symbol.summary else None
        call = open_call(self._analysis, self._start) if at.previous() in ("(", ",", "val", "ref") else None
        if call is not None and call.callee.summary is not None:
            types = [each.type for each in call.callee.summary.parameters if each.by_reference == call.by_reference]
            return types[call.position].body if call.position < len(types) else None
        return _BODY_AFTER.get(at.previous())

    def _attributes(self, expected: list[str]) -> list[Proposal]:
        at, previous = self._at, self._at.previous()
        if "NUMBER" in expected:
            return []
        if previous == "get-from-record" or (previous, at.previous(1)) == (".", "record"):
            return _attributes(self._records_at(at.before[previous == "."], subject=True))
        if previous == ".":
            return _attributes(self._records_at(at.before[1]), "({})")
        if (previous, at.previous(1)) == ("(", "."):
            return _attributes(self._records_at(at.before[2]))
        if previous == "at":
            return _attributes(self._records_at(at.before[1]))
        if previous == "remove-atr":
            return _attributes(symbol.type.body for symbol in self._symbols.values() if symbol.kind == "variable")
        opened = [token for token in open_tokens(at.stack) if token.kind != ","]
        if [token.kind for token in opened[:2]] == ["record", ":="] and previous in ("record", ","):
            target, written = self._symbols.get(opened[2].text), self._analysis.lines.text[opened[0].end : self._start]
            proposals = _attributes([target.type.body] if target else [])
            return [proposal for proposal in proposals if proposal.label not in written.replace(",", " ").split()]
        return []

    def _records_at(self, token: Token, subject: bool = False) -> list[Body | None]:
        """The bodies of the record expression that ends with a token; or of the subject that the token speaks of."""
        notes, tokens = self._analysis.notes_at(token), self._analysis.parsed.buffer.tokens
        index = self._analysis.parsed.buffer.index_at(token.start)
        while True:
            for term, fact in notes.facts.items():
                if (term.site if subject and isinstance(term, Term) else term.last) is tokens[index]:
                    bodies = [option.body for option in options_of(fact) if option.body and option.body.attributes]
                    if bodies and (not subject or _is_whole_subject(term, notes.terms.get(token))):
                        return list(bodies)
            if tokens[index].kind != ")":
                break
            index -= 1
        symbol = self._symbols.get(token.text)
        return [symbol.type.body] if symbol and symbol.kind == "variable" else []


_PREAMBLE = DECLARATIONS | {"empty_instruction"}


def _is_whole_subject(term: object, selection: Term | None) -> bool:
    """Inside an attribute's own `with`, the subject is that attribute and not the record around it."""
    return selection is None or term is selection.children[0]
