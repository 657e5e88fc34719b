"""Completion: only what fits at the cursor, the likeliest first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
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
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.prospects import Prospect, prospect_at
from lingua_core.syntax.recovery.repairs import CLOSERS
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.items import Declaration, Skip
from lingua_core.syntax.tree.shapes import inner_items

MOST_NAMES = 100
_MOST_RANKED = 500
_WORDS = KEYWORDS | {"assert"}
_DECLARING = frozenset({"let", "set", "proc", "fun", "begin"})
_AWAITED = CLOSERS | {"then", "else", "do", "return", "be", "as", "on", "at", "by", "new", "to", "from", "of-value"}
_PREAMBLE = Declaration | Skip
_MAKERS = {"array": ("array",), "list": ("list", "push"), "record": ("record",), "boolean": ("true", "false")}
_ROUTINES = ("procedure", "function")


class Completions(NamedTuple):
    """A proposal goes in place of `start` to `end`; or to `word_end`, where the editor replaces the whole word."""

    start: int
    end: int
    word_end: int
    proposals: list[Proposal]
    incomplete: bool = False  # there are more names, so ask again as the word grows


def complete(analysis: Analysis, offset: int) -> Completions:
    buffer, lines = analysis.parsed.buffer, analysis.lines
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
    completer, typed = _Completer(analysis, prospect, start, offset, end), lines.text[start:offset]
    found = list({(each.label, each.kind): each for each in completer.proposals()}.values())
    whole = next((each for each in found if each.label == typed and each.kind != "snippet"), None)
    if whole is None or end > offset:
        return Completions(start, offset, end, _with_one_preselected(found, typed), completer.incomplete)
    # What was typed is a whole word that fits. An editor that accepts on Enter must not turn it into another.
    first = whole._replace(also=None, preselect=True)
    others = [each._replace(preselect=False) for each in found if each is not whole]
    return Completions(start, offset, end, [first, *others], completer.incomplete)


def _is_a_word(token: Token) -> bool:
    return token.kind == "NAME" or token.kind in KEYWORDS


def _start_of_word(analysis: Analysis, token: Token, offset: int) -> int:
    if token.kind != "-":
        return token.start if _is_a_word(token) else offset
    word = analysis.parsed.buffer.tokens[analysis.parsed.buffer.index_at(token.start) - 1]
    if word.end != token.start or not _is_a_word(word):
        return offset
    typed = analysis.lines.text[word.start : offset]  # on the way to `if-error`, say
    known = (*KEYWORDS, *visible_symbols(analysis, analysis.path_to(word), word.start))
    return word.start if any(each.startswith(typed) for each in known) else offset


def _with_one_preselected(found: list[Proposal], typed: str) -> list[Proposal]:
    best = next((each for each in found if each.preselect and each.label.startswith(typed)), None)
    return [each._replace(preselect=False) if each.preselect and each is not best else each for each in found]


class _Completer:
    """It marks as preselected all that has the wanted body."""

    def __init__(self, analysis: Analysis, prospect: Prospect, start: int, offset: int, end: int) -> None:
        self._analysis, self._at, self._start = analysis, prospect, start
        self._typed, self._previous = analysis.lines.text[start:offset], prospect.before[0]
        self._lacks_arguments = not analysis.lines.text[end : end + 80].lstrip(" \t").startswith("(")
        self.incomplete = False

    @cached_property
    def _path(self) -> list[Node]:
        """Down to the innermost open procedure or function."""
        routine = next((each for each in self._at.open if each.kind in ("proc", "fun")), None)
        return self._analysis.path_to(routine.tokens[0]) if routine else [self._analysis.root]

    @cached_property
    def _symbols(self) -> dict[str, Symbol]:
        return visible_symbols(self._analysis, self._path, self._start)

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
        in_an_expression = bool(at.begins & {"data", "transfer"})
        names_only = "data" in at.begins and self._takes_names_only()
        keywords = self._keywords(at, kinds & {"val", "ref", "empty-ap"} if names_only else kinds)
        yield from (Proposal(word, "keyword") for word in keywords if word in _AWAITED or word.startswith("end "))
        wanted = wanted_after(self._analysis, at) if in_an_expression else None
        if self._previous.kind == "if-error":
            yield from proposals.errors()
        if wanted and wanted.body and wanted.body.attributes and "data" in at.begins and not names_only:
            yield proposals.record_literal(wanted.body)._replace(preselect=True)
        if "NAME" in kinds:
            yield from self._names(self._kinds_of_name(at, names_only), wanted)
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
        yield from (proposals.idiom(idiom) for idiom in snippets.IDIOMS if idiom.allowed_with in keywords)

    def _keywords(self, at: Prospect, kinds: frozenset[str]) -> list[str]:
        found = []
        for word in sorted(kinds & _WORDS):
            if word == "end":
                after = at.after(word)
                found += [f"end {kind}" for kind in sorted(after.kinds if after else ())]
                found += [word] * (self._typed == word)
            elif word in _DECLARING and "item" in at.begins:
                found += [word] * self._in_preamble
            elif word != "fi" or "else" not in kinds or self._typed == word:
                found.append(word)
        return found

    @cached_property
    def _in_preamble(self) -> bool:
        if any(construct.has("then", "do") for construct in self._at.open):
            return False
        items = inner_items(routine_around(self._path))
        first = next((item for item in items if not isinstance(item, _PREAMBLE)), None)
        return first is None or first.end > self._start or first.start >= self._start

    def _takes_names_only(self) -> bool:
        inner = self._at.open[0] if self._at.open else None
        if inner is None or inner.kind != "arguments" or self._previous.kind not in ("(", ",", "val", "ref"):
            return False
        callee = inner.name.text if inner.name else ""
        return callee not in BUILT_INS or self._is_a_routine(callee)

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

    def _names(self, kinds: tuple[str, ...], wanted: Wanted | None) -> Iterable[Proposal]:
        found = [symbol for symbol in self._symbols.values() if symbol.kind in kinds] if kinds else []
        if len(found) > MOST_NAMES:
            self.incomplete = True
            starting = [symbol for symbol in found if symbol.name.text.startswith(self._typed)]
            loose = (symbol for symbol in found if matches(self._typed, symbol.name.text))
            found = list(dict.fromkeys([*starting, *islice(loose, MOST_NAMES * (len(starting) < MOST_NAMES))]))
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


def _fits(wanted: Wanted | None, body: Body | None) -> bool:
    return wanted is not None and body is not None and wanted.fits(body)
