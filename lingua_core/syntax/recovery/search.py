"""Mend a token sequence until it fits the grammar.

At each error the cheapest repair wins among those that let parsing go furthest, after Diekmann and
Tratt's CPCT+. The search is bounded by counts, not by time, so its results repeat.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import dropwhile, islice
from typing import NamedTuple

from lingua_core.limits import MAX_PARSER_STACK, MAX_SYNTAX_ERRORS
from lingua_core.syntax.constructs import BLOCK_CLOSERS, BLOCK_STARTS, CLOSER_OF, UNRESERVED
from lingua_core.syntax.parsing.builder import Reusable, TooDeep
from lingua_core.syntax.recovery.candidates import single_slips, skips
from lingua_core.syntax.recovery.closers import dedents, reach_with_closers, surplus_closers
from lingua_core.syntax.recovery.idioms.conditions import unread_keyword
from lingua_core.syntax.recovery.idioms.matching import fitting_idioms, reach_of
from lingua_core.syntax.recovery.idioms.site import ErrorSite
from lingua_core.syntax.recovery.nesting import open_constructs, opener_awaiting
from lingua_core.syntax.recovery.recognizer import EMPTY, Recognizer, Stack, fits, shortest_ending
from lingua_core.syntax.recovery.repairs import (
    FRAME,
    INVENTED,
    RESPELT,
    CandidateRepair,
    Idiom,
    Repair,
    begins_item,
    closer_in,
    has_frame,
)
from lingua_core.syntax.recovery.unfinished import UnfinishedLines
from lingua_core.syntax.tree.base import OddToken, Token, start_of
from lingua_core.syntax.tree.lines import LineIndex

_LOOK_BACK = 5
_LOOK_AHEAD = 2  # the tokens after an unreserved word that show whether it is a keyword
_ENOUGH_TO_BELIEVE = 3  # tokens that must fit after a repair
_HORIZONS = (8, 40, 160, 400)
_CAREFUL_REPAIRS = 150  # a text with more is hardly Lingua, and gets the cheap search only
_MOST_PLACED = 60  # missing tokens: each closer that is moved up costs another reading of the text
_STRIDE = 256
_BEFORE_A_PART = BLOCK_STARTS | {";", ":="}


class _Trial(NamedTuple):
    """A candidate that is being tried: it has let the parser `reach` an index, with this stack."""

    cost: float
    candidate: CandidateRepair
    stack: Stack
    reach: int


class Recovery:
    """The search for repairs. After `run`, `tokens` fit the grammar and `repairs` say how they differ from the text."""

    def __init__(self, tokens: list[Token], reusable: Reusable, lines: LineIndex) -> None:
        self.tokens = list(tokens)
        self.repaired = [len(tokens)]
        self.repairs: list[Repair] = []
        self._lines = lines
        self._recognizer = Recognizer(self.tokens, reusable, self.repaired)
        self._history: list[tuple[int, Stack]] = [(0, EMPTY)]
        # Earlier tokens are settled. So is the frame before a bare phrase.
        self._floor = next((at for at, token in enumerate(tokens) if token.flaw != FRAME and token.kind != "END"), 0)
        self._keywords_as_names: set[str] = set()
        self._idioms_seen: set[tuple[object, ...]] = set()

    def run(self) -> None:
        self._history = [(0, EMPTY)]
        while (error := self._next_error()) is not None:
            careful = len(self.repairs) < _CAREFUL_REPAIRS
            if not (careful and self._follow_idiom(error)):
                candidate = (careful and self._evident(error)) or self._best_at(error)
                self._apply(self._placed_by_indentation(candidate) or self._earlier_surplus(candidate) or candidate)

    def _follow_idiom(self, error: int) -> bool:
        site = ErrorSite(self.tokens, self._lines, error, self._stack_at)
        if (at := unread_keyword(site)) is not None:
            word = self.tokens[at]
            self._splice(at, at + 1, [OddToken(word.text, word.text, word.offset, word.page, word.source, RESPELT)])
            return True  # the error stays, and is now seen to be inside that construct
        for found in fitting_idioms(site, self._recognizer):
            if isinstance(found, CandidateRepair):
                self._apply(found)
                return True
            if self._is_outdone(found, site):
                return False
            if found.error[:3] not in self._idioms_seen:
                self._idioms_seen.add(found.error[:3])
                self._apply_idiom(found, error)
                return True
        return False

    def _is_outdone(self, idiom: Idiom, site: ErrorSite) -> bool:
        """Whether a plain slip is likelier: a forgotten closer that explains as much, or any that explains more."""
        error = site.error
        goal = self._goal(error)
        reach = reach_of(idiom, site, self._recognizer, goal)
        with_closers = reach_with_closers(self._recognizer, self._stack_at(error), error, goal)
        if with_closers >= max(reach, min(error + _ENOUGH_TO_BELIEVE, goal)):
            return True
        trials = self._single_slips(error) if reach < goal else []
        return bool(trials) and self._reads_on(self._furthest(trials, error), error)

    def _evident(self, error: int) -> CandidateRepair | None:
        """Where a line starts an item, what must stand before it is missing, however the line goes on."""
        token = self.tokens[error]
        lines = self._lines
        if not begins_item(self.tokens, error) or not lines.opens_line(token.start) or token.kind.startswith("begin"):
            return None
        if error == 0:
            return None if has_frame(lines.text) else CandidateRepair(0.3, 0, 0, ("begin-program",))
        above = self.tokens[error - 1].start
        deeper = len(lines.indentation(token.start)) - len(lines.indentation(above))
        if deeper == 0 and self._leaves_a_block_open(error, lines.line_start(above)):
            return None
        if self._may_lack_a_word(error):
            return None
        separated = self._recognizer.shift(self._stack_at(error), ";")
        if deeper >= 0 and separated and fits(separated, self._recognizer.kind_at(separated, error)):
            return CandidateRepair(0.3, error, 0, (";",), certain=True)
        return None

    def _may_lack_a_word(self, error: int) -> bool:
        """Whether the line may be an `end proc` without its `end`, or follow an empty one that lost its `else`."""
        stack = self._stack_at(error)
        token = self.tokens[error]
        if self._recognizer.shift_all(stack, ("end", token.kind)) and self.tokens[error + 1].kind != "NAME":
            return True
        line_above = self._lines.line_text(self._lines.line_of(token.start) - 1)
        return not line_above.strip() and fits(stack, "else")

    def _leaves_a_block_open(self, error: int, line_start: int) -> bool:
        """Whether the line before the error does, as in `while x < 9 do x := x + 1`: then it may lack its closer."""
        branches = [each for each in open_constructs(self._stack_at(error)) if each.is_branch]
        return any(word.start >= line_start for each in branches for word in each.words if word.text in BLOCK_STARTS)

    def _next_error(self) -> int | None:
        while True:
            start, stack = self._history[-1]
            stack, index = self._recognizer.advance(stack, start, start + _STRIDE, exactly=False)
            if index == len(self.tokens):
                return None
            if stack[1] > MAX_PARSER_STACK:
                raise TooDeep(self.tokens[index])
            if index < start + _STRIDE:
                return index
            self._history.append((index, stack))

    def _stack_at(self, index: int) -> Stack:
        start, stack = self._history[bisect_right(self._history, index, key=lambda entry: entry[0]) - 1]
        stack, reached = self._recognizer.advance(stack, start, index)
        if start < index == reached:
            self._history.insert(bisect_right(self._history, index, key=lambda entry: entry[0]), (index, stack))
        return stack

    def _best_at(self, error: int) -> CandidateRepair:
        trials: list[_Trial] = []
        if len(self.repairs) < _CAREFUL_REPAIRS:
            unfinished = UnfinishedLines(self._recognizer, self._lines, self._stack_at)
            for candidate in unfinished.candidates(self._floor, error):
                trials += self._believable([candidate], self._stack_at(candidate.at), error)
            if trials and self._reads_on(best := self._furthest(trials, error), error):
                return best.candidate
            trials += self._single_slips(error)
        stack = self._stack_at(error)
        rest = len(self.tokens) - 1 - error
        counts = range(rest, rest + 1) if len(self.repairs) >= MAX_SYNTAX_ERRORS else range(10)
        while True:
            longest = 24 if counts.stop <= rest else 4 * MAX_PARSER_STACK
            trials += self._believable(skips(self._recognizer, error, stack, counts, longest), stack, error)
            if trials:
                return self._furthest(trials, error).candidate
            counts = range(min(counts.stop, rest), counts.stop + 40)

    def _single_slips(self, error: int) -> list[_Trial]:
        trials = []
        for index in self._suspects(error):
            for stack in self._readings_before(index):
                slips = single_slips(self.tokens, index, stack, self._lines, self._keywords_as_names)
                if index < error and self._lines.opens_line(self.tokens[index].start):
                    slips += skips(self._recognizer, index, stack, range(1), 24)  # the line above is half-typed
                trials += self._believable(slips, stack, error)
        return trials

    def _readings_before(self, index: int) -> Iterator[Stack]:
        """The stack before a token; and that in which a name just before it is a keyword, as a repair may make it."""
        yield self._stack_at(index)
        for at in range(max(self._floor, index - _LOOK_AHEAD), index):
            word = self.tokens[at]
            if word.text in UNRESERVED and self._recognizer.kind_at(self._stack_at(at), at) == "NAME":
                as_keyword = self._recognizer.shift(self._stack_at(at), word.text, word)
                if as_keyword and (rest := self._recognizer.advance(as_keyword, at + 1, index))[1] == index:
                    yield rest[0]

    def _goal(self, error: int) -> int:
        """The index up to which repairs are compared."""
        return min(error + _HORIZONS[-1], len(self.tokens))

    def _reads_on(self, trial: _Trial, error: int) -> bool:
        """Whether no other repair could be seen to get further."""
        goal = self._goal(error)
        return self._recognizer.advance(trial.stack, trial.reach, goal, exactly=False)[1] >= goal

    def _suspects(self, error: int) -> list[int]:
        """The slip is often a few tokens before the first that does not fit, or where its line or item starts."""
        first = max(self._floor, error - _LOOK_BACK)
        line_start = bisect_left(self.tokens, self._lines.line_start(self.tokens[error].start), key=start_of)
        earlier = range(first - 1, max(self._floor, error - 60) - 1, -1)
        starts = [at for at in earlier if at == line_start or self.tokens[at - 1].kind in _BEFORE_A_PART][:2]
        after_words = [at + 1 for at in starts if self.tokens[at].text in UNRESERVED]
        return sorted({*starts, *after_words, *range(first, error + 1)})

    def _believable(self, candidates: Iterable[CandidateRepair], stack: Stack, error: int) -> list[_Trial]:
        recognizer = self._recognizer
        found = []
        shifted: dict[tuple[str, ...], tuple[Stack | None, int]] = {}
        for candidate in candidates:
            if candidate.inserted not in shifted:
                recognizer.leniencies = 0
                shifted[candidate.inserted] = recognizer.shift_all(stack, candidate.inserted), recognizer.leniencies
            after, recognizer.leniencies = shifted[candidate.inserted]
            resume = candidate.at + candidate.removed
            if after is not None and recognizer.may_resume(after, resume):
                sure = candidate.cost < 0.35
                goal = max(resume, error + 1) if sure else max(resume, error) + _ENOUGH_TO_BELIEVE
                after, index = recognizer.advance(after, resume, goal)
                if index >= min(goal, len(self.tokens)):
                    distance = 0.01 * min(error - candidate.at, _LOOK_BACK)
                    found.append(_Trial(candidate.cost + distance + recognizer.leniencies, candidate, after, index))
        return found

    def _furthest(self, trials: list[_Trial], error: int) -> _Trial:
        """Let the trials read on side by side. Of those that come to the same stack only the cheapest stays."""
        recognizer = self._recognizer
        stopped = []
        origin = max(error, *(trial.reach - _HORIZONS[0] for trial in trials))
        for horizon in _HORIZONS:
            goal = min(origin + horizon, len(self.tokens))
            alive: dict[tuple[int, ...], _Trial] = {}
            for trial in sorted(trials, key=lambda trial: trial.cost):
                recognizer.leniencies = 0
                stack, index = recognizer.advance(trial.stack, trial.reach, goal)
                trial = _Trial(trial.cost + recognizer.leniencies, trial.candidate, stack, index)
                if index < goal:
                    stopped.append(trial)
                elif (rival := alive.setdefault(_signature(stack), trial)).cost > trial.cost:
                    alive[_signature(rival.stack)] = trial
            trials = list(alive.values())
            if len(trials) <= 1:
                break
        trials += stopped
        reach = max(trial.reach for trial in trials)
        depth = min(trial.stack[1] for trial in trials if trial.reach == reach)

        def score(trial: _Trial) -> float:
            if trial.reach < reach:
                return trial.cost + 2.0
            return trial.cost + 1.2 if trial.stack[1] > depth + 1 else trial.cost

        return min(trials, key=score)

    def _placed_by_indentation(self, late: CandidateRepair) -> CandidateRepair | None:
        """Move a missing closer up to where its construct seems to end, if the text then parses as far."""
        if late.removed or late.habit or len(self.repairs) >= _CAREFUL_REPAIRS or len(late.inserted) > _MOST_PLACED:
            return None
        closers = (closer_in(late.inserted[:size]) for size in range(1, len(late.inserted) + 1))
        closer = next((closer for closer in closers if closer in BLOCK_CLOSERS), "")
        outer = opener_awaiting(self._stack_at(late.at), closer) if closer else None
        if outer is None:
            return None
        first = self.tokens.index(outer, bisect_left(self.tokens, outer.start, key=start_of))
        for index, opener in islice(dedents(self.tokens, first, late.at, closer, self._lines), 4):
            for place in (index - 1, index) if self.tokens[index - 1].kind == ";" else (index,):
                stack = self._stack_at(place)
                for inserted in self._ways_to_close(stack, opener):
                    after = self._recognizer.shift_all(stack, inserted)
                    if after and self._recognizer.advance(after, place, late.at + 2)[1] > late.at:
                        return CandidateRepair(late.cost, place, 0, inserted)
        return None

    def _earlier_surplus(self, late: CandidateRepair) -> CandidateRepair | None:
        """Remove another closer than the one left over, if the indentation points to it and the text parses as far."""
        if late.removed != 1 or late.inserted or self.tokens[late.at].kind not in BLOCK_CLOSERS:
            return None
        for index in surplus_closers(self.tokens, late.at, self._lines)[:4]:
            if index >= self._floor:
                _, reached = self._recognizer.advance(self._stack_at(index), index + 1, late.at + 2)
                if reached > late.at + 1:
                    return late._replace(at=index)
        return None

    def _ways_to_close(self, stack: Stack, opener: Token) -> list[tuple[str, ...]]:
        """Close the construct of `opener`, and perhaps a few around it."""
        ending = tuple(shortest_ending(stack, 24))
        prefixes = [ending[:size] for size in range(1, len(ending) + 1) if closer_in(ending[:size]) in BLOCK_CLOSERS]
        enough = list(dropwhile(lambda prefix: closer_in(prefix) != CLOSER_OF[opener.text], prefixes))
        return [way for prefix in enough[:4] for way in (prefix, (*prefix, ";"))]

    def _apply(self, candidate: CandidateRepair) -> None:
        index = candidate.at
        tokens = self.tokens
        resume = index + candidate.removed
        previous = tokens[index - 1] if index else None
        removed = tokens[index:resume]
        inserted = _invent(candidate, previous, removed, tokens[index])
        following = tokens[resume]
        if candidate.misused_keyword:
            self._keywords_as_names.add(candidate.spelling)
        self._splice(index, resume, inserted)
        self._floor = max(self._floor, index + len(inserted))
        self.repairs.append(Repair(candidate, self._stack_at(index), previous, removed, inserted, following, []))

    def _apply_idiom(self, idiom: Idiom, error: int) -> None:
        tokens = self.tokens
        first = idiom.splices[0]
        candidate = CandidateRepair(0, first.at, 0, (), idiom.error.message)
        previous = tokens[first.at - 1] if first.at else None
        repair = Repair(candidate, self._stack_at(first.at), previous, [], [], tokens[first.stop], [], idiom)
        for at, stop, kinds in reversed(idiom.splices):
            removed = tokens[at:stop]
            step = CandidateRepair(2, at, stop - at, tuple(kinds.split()))
            inserted = _invent(step, tokens[at - 1] if at else None, removed, tokens[at])
            repair.removed[:0] = removed
            repair.inserted[:0] = inserted
            self._splice(at, stop, inserted)
            if at <= error:
                self._floor = max(self._floor, at + len(inserted))
        self.repairs.append(repair)

    def _splice(self, index: int, resume: int, inserted: list[Token]) -> None:
        self.tokens[index:resume] = inserted
        growth = len(inserted) - (resume - index)
        touched = range(index, index + len(inserted))
        neighbours = (max(0, index - 1), index + len(inserted)) if resume > index or len(inserted) > 1 else ()
        first = bisect_left(self.repaired, index - 1)
        moved = (place + growth if place >= resume else min(place, index) for place in self.repaired[first:])
        self.repaired[first:] = sorted({*moved, *touched, *neighbours})
        settled = max(0, index - _LOOK_AHEAD)
        del self._history[bisect_right(self._history, settled, key=lambda entry: entry[0]) :]
        if self._floor > index:
            self._floor = max(index, self._floor + growth)


def _invent(candidate: CandidateRepair, previous: Token | None, removed: list[Token], at: Token) -> list[Token]:
    if len(removed) == len(candidate.inserted) == 1 and (candidate.habit or candidate.cost < 1.75):
        kind = candidate.inserted[0]
        return [OddToken(kind, candidate.spelling or _text_of(kind), at.offset, at.page, at.source, RESPELT)]
    start = at.start if previous is None or removed else previous.end
    offset = start - at.page.shift
    return [OddToken(kind, _text_of(kind), offset, at.page, "", INVENTED) for kind in candidate.inserted]


def _text_of(kind: str) -> str:
    return {"NAME": "", "NUMBER": "0", "WORD": "''"}.get(kind, kind)


def _signature(stack: Stack) -> tuple[int, ...]:
    states = [stack[1]]
    while stack[1] > 0 and len(states) < 16:
        states.append(stack[0])
        stack = stack[2]
    return tuple(states)
