"""Completion: only what fits at the cursor, the likeliest first."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.symbols import Symbol
from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.ide import snippets
from lingua_core.ide.context.cursor import declared_body, routine_around, visible_symbols
from lingua_core.ide.context.wanted import Wanted, wanted_after
from lingua_core.ide.outline import matches
from lingua_core.ide.proposing import proposals
from lingua_core.ide.proposing.attributes import attributes_at
from lingua_core.ide.proposing.proposals import Proposal
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.constructs import CLOSERS, DECLARATION_OPENERS, MIDDLES, RANGE_OPENERS, ROLES, UNRESERVED
from lingua_core.syntax.prospects import Prospect, prospect_at
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.forms import BUILT_INS, OLD
from lingua_core.syntax.tree.items import Declaration, Skip
from lingua_core.syntax.tree.shapes import inner_items

MOST_NAMES = 100
_MOST_RANKED = 500
_AWAITED = CLOSERS | MIDDLES
_PREAMBLE = Declaration | Skip
_MAKERS = {"array": ("array",), "list": ("list", "push"), "record": ("record",), "boolean": ("true", "false")}
_ROUTINES = ("procedure", "function")


class Completions(NamedTuple):
    """The proposals at a place.

    One goes in place of `start` to `end`; or to `word_end`, where the editor replaces the whole word.
    """

    start: int
    end: int
    word_end: int
    proposals: list[Proposal]
    incomplete: bool = False  # there are more names, so ask again as the word grows


def complete(analysis: Analysis, offset: int) -> Completions:
    buffer = analysis.parsed.buffer
    lines = analysis.lines
    token = buffer.tokens[max(0, buffer.index_at(offset - 1))]
    within = token.start < offset <= token.end
    if buffer.comments_between(lines.line_start(offset), offset) or (within and token.kind == "NUMBER"):
        return Completions(offset, offset, offset, [])
    if within and token.kind == "WORD":
        is_inside = offset < token.end or token.flaw == "open-word"
        if is_inside and buffer.tokens[buffer.index_at(token.start) - 1].kind == "if-error":
            end = offset if token.flaw else token.end
            return Completions(token.start, end, end, proposals.errors())
        return Completions(offset, offset, offset, [])
    start = _start_of_word(analysis, token, offset) if within else offset
    under = buffer.tokens[max(0, buffer.index_at(offset))]
    end = under.end if _is_a_word(under) and under.start <= offset < under.end else offset
    prospect = prospect_at(analysis.parsed, start)
    if prospect is None:
        return Completions(start, offset, end, [])
    completer = _Completer(analysis, prospect, start, offset, end)
    typed = lines.text[start:offset]
    found = list({(each.label, each.kind): each for each in completer.proposals()}.values())
    whole = next((each for each in found if each.label == typed and each.kind != "snippet"), None)
    if whole is None or end > offset:
        return Completions(start, offset, end, _with_one_preselected(found, typed), completer.incomplete)
    # What was typed is a whole word that fits. An editor that accepts on Enter must not turn it into another.
    first = whole._replace(also=None, preselect=True)
    others = [each._replace(preselect=False) for each in found if each is not whole]
    return Completions(start, offset, end, [first, *others], completer.incomplete)


def _is_a_word(token: Token) -> bool:
    return token.kind == "NAME" or token.kind in ROLES


def _start_of_word(analysis: Analysis, token: Token, offset: int) -> int:
    if token.kind != "-":
        return token.start if _is_a_word(token) else offset
    word = analysis.parsed.buffer.tokens[analysis.parsed.buffer.index_at(token.start) - 1]
    if word.end != token.start or not _is_a_word(word):
        return offset
    typed = analysis.lines.text[word.start : offset]  # on the way to `if-error`, say
    known = (*ROLES, *visible_symbols(analysis, analysis.path_to(word), word.start))
    return word.start if any(each.startswith(typed) for each in known) else offset


def _with_one_preselected(found: list[Proposal], typed: str) -> list[Proposal]:
    best = next((each for each in found if each.preselect and each.label.startswith(typed)), None)
    return [each._replace(preselect=False) if each.preselect and each is not best else each for each in found]


class _Completer:
    """The maker of the proposals at one place. It marks as preselected all that has the wanted body."""

    def __init__(self, analysis: Analysis, prospect: Prospect, start: int, offset: int, end: int) -> None:
        self._analysis = analysis
        self._at = prospect
        self._start = start
        self._typed = analysis.lines.text[start:offset]
        self._previous = prospect.before[0]
        self._lacks_arguments = not analysis.lines.text[end : end + 80].lstrip(" \t").startswith("(")
        self.incomplete = False

    @cached_property
    def _path(self) -> list[Node]:
        """Down to the innermost open procedure or function, and into its contract if the cursor is there."""
        routine = next((each for each in self._at.open if each.construct.has_parameters), None)
        if routine is None:
            return [self._analysis.root]
        return self._analysis.path_to(self._in_tree(routine.parts[-1] if routine.condition_word else routine.opener))

    def _in_tree(self, token: Token) -> Token:
        """The token itself, or what recovery put in its place."""
        tokens = self._analysis.parsed.tokens
        first = bisect_left(tokens, token.start, key=start_of)
        alike = takewhile(lambda each: each.start == token.start, tokens[first : first + 20])
        return next((each for each in alike if each.text == token.text), token)

    @cached_property
    def _symbols(self) -> dict[str, Symbol]:
        visible = visible_symbols(self._analysis, self._path, self._start)
        counters = self._range_counters()
        return counters | {name: symbol for name, symbol in visible.items() if name not in counters}

    def _range_counters(self) -> dict[str, Symbol]:
        """The names of the open ranges. In the tree, a half-typed one ends before the cursor."""
        buffer = self._analysis.parsed.buffer
        found: dict[str, Symbol] = {}
        for each in self._at.open:
            if each.kind in RANGE_OPENERS and each.words[-1].kind == "with":
                name = buffer.tokens[buffer.index_at(each.opener.start) + 1]
                if use := self._analysis.use_of(name):
                    found.setdefault(name.text, use.symbol)
        return found

    def proposals(self) -> Iterator[Proposal]:
        at = self._at
        if "NAME" in at.kinds or self._previous.kind == ".":
            yield from attributes_at(self._analysis, at, self._start, lambda: self._symbols.values())
        yield from self._for(at, at.kinds)
        separated = at.after(";") if self._analysis.lines.opens_line(self._start) else None
        if separated is not None:  # the next item can be started before the `;` is typed
            semicolon = Edit(self._previous.end, self._previous.end, ";")
            yield from (each._replace(also=semicolon) for each in self._for(separated, separated.kinds - at.kinds))

    def _for(self, at: Prospect, kinds: frozenset[str]) -> Iterator[Proposal]:
        if self._is_in_old():
            yield from self._names([each for each in self._symbols.values() if each.is_parameter], None)
            return
        in_an_expression = bool(at.begins & {"data", "transfer"})
        names_only = "data" in at.begins and self._takes_names_only()
        keywords = self._keywords(at, kinds & {"val", "ref", "empty-ap"} if names_only else kinds)
        awaited = sorted((word for word in keywords if word in _AWAITED), key=lambda word: word in UNRESERVED)
        yield from (Proposal(word, "keyword") for word in awaited)
        wanted = wanted_after(self._analysis, at) if in_an_expression else None
        if self._previous.kind == "if-error":
            yield from proposals.errors()
        if wanted and wanted.body and wanted.body.attributes and "data" in at.begins and not names_only:
            yield proposals.record_literal(wanted.body)._replace(preselect=True)
        if "NAME" in kinds and (kinds_of_name := self._kinds_of_name(at, names_only)):
            yield from self._names([each for each in self._symbols.values() if each.kind in kinds_of_name], wanted)
        if "type" in at.begins:
            yield from proposals.aliases(self._symbols)
        forms = {word: snippet for sort in sorted(at.begins) for word, snippet in snippets.BY_SORT[sort].items()}
        likely = _MAKERS.get(wanted.body.kind, ()) if wanted and wanted.body else ("value",)
        for is_likely in (True, False):
            for word in [each for each in keywords if (each in likely) is is_likely]:
                yield proposals.keyword(word, in_an_expression)
                if word in forms:
                    yield proposals.construct(forms[word])
            if is_likely and in_an_expression and not names_only:
                yield from self._built_ins(at, wanted)
        yield from (proposals.named_snippet(each) for each in snippets.NAMED_SNIPPETS if each.allowed_with in keywords)

    def _keywords(self, at: Prospect, kinds: frozenset[str]) -> list[str]:
        found = []
        for word in sorted(kinds & ROLES.keys()):
            if word == "end":
                after = at.after(word)
                found += [f"end {kind}" for kind in sorted(after.kinds if after else ())]
                if self._typed == word:
                    found.append(word)
            elif word in DECLARATION_OPENERS and "item" in at.begins:
                if self._in_preamble:
                    found.append(word)
            elif word != "fi" or "else" not in kinds or self._typed == word:
                found.append(word)
        return found

    @cached_property
    def _in_preamble(self) -> bool:
        if any(each.is_branch for each in self._at.open):
            return False
        items = inner_items(routine_around(self._path))
        first = next((item for item in items if not isinstance(item, _PREAMBLE)), None)
        return first is None or first.end > self._start or first.start >= self._start

    def _callee(self) -> str:
        """The name of what is called, if an argument starts at the cursor; or ""."""
        inner = self._at.open[0] if self._at.open else None
        if inner is None or inner.kind != "(" or not inner.follows("NAME") or inner.words[-1] is not self._previous:
            return ""
        name = inner.before[0].text
        is_keyword = name in UNRESERVED and not self._is_a_routine(name)  # as in `assert (`
        return "" if is_keyword or inner.follows("fun", "NAME") else name

    def _takes_names_only(self) -> bool:
        callee = self._callee()
        if not callee or self._at.condition_word:
            return False
        return callee not in BUILT_INS or self._is_a_routine(callee)

    def _is_in_old(self) -> bool:
        return self._callee() == OLD and self._knows_old()

    def _knows_old(self) -> bool:
        in_a_routine = any(each.construct.has_parameters for each in self._at.open)
        return in_a_routine and bool(self._at.condition_word) and not self._is_a_routine(OLD)

    def _is_a_routine(self, name: str) -> bool:
        return name in self._symbols and self._symbols[name].kind in _ROUTINES

    def _kinds_of_name(self, at: Prospect, names_only: bool) -> tuple[str, ...]:
        if "type" in at.begins:
            return ("type",)
        if self._previous.kind == "call":
            return ("procedure",)
        if "data" in at.begins and not names_only:
            return "variable", "function"
        return ("variable",) if at.begins or self._previous.kind == "yoke" else ()

    def _names(self, found: list[Symbol], wanted: Wanted | None) -> Iterable[Proposal]:
        if len(found) > MOST_NAMES:
            self.incomplete = True
            loose = (symbol for symbol in found if matches(self._typed, symbol.name.text))
            found = [symbol for symbol in found if symbol.name.text.startswith(self._typed)]
            if len(found) < MOST_NAMES:
                found = list(dict.fromkeys([*found, *islice(loose, MOST_NAMES)]))
        bodies = {
            symbol: declared_body(self._analysis, symbol) for symbol in found[: _MOST_RANKED if wanted else MOST_NAMES]
        }
        for symbol in sorted(bodies, key=lambda each: not _fits(wanted, bodies[each]))[:MOST_NAMES]:
            proposal = proposals.declared(symbol, bodies[symbol], self._lacks_arguments)
            yield proposal._replace(preselect=_fits(wanted, bodies[symbol]))

    def _built_ins(self, at: Prospect, wanted: Wanted | None) -> Iterator[Proposal]:
        for name in sorted(BUILT_INS, key=lambda name: not _fits(wanted, proposals.result_of(name))):
            if "transfer" in at.begins or not self._is_a_routine(name):
                yield proposals.built_in(name, self._lacks_arguments)
        if self._knows_old():
            yield proposals.old(self._lacks_arguments)


def _fits(wanted: Wanted | None, body: Body | None) -> bool:
    return wanted is not None and body is not None and wanted.fits(body)
