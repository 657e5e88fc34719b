"""Drive the parse table without building a tree, to ask "what if?" for recovery and completion."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from heapq import heappop, heappush
from typing import TypeAlias

from lingua_core.syntax.constructs import UNRESERVED
from lingua_core.syntax.parsing.builder import Reusable, ready_run
from lingua_core.syntax.parsing.table import ACTIONS, CLIMBS, ENDINGS, GOTOS, ITEM_STATES, RULES, START
from lingua_core.syntax.parsing.unreserved import kind_at
from lingua_core.syntax.tree.base import Token

# A linked stack, so that trials share it: (state, depth, the rest, the token shifted or None).
Stack: TypeAlias = "tuple[int, int, Stack, Token | None]"
_PendingRule: TypeAlias = tuple[str, list[str]]  # a rule that is under way, and the fewest tokens that finish it
_Trail: TypeAlias = "tuple[_PendingRule, _Trail] | None"
_GROUND: Stack = (START, -1, None, None)  # type: ignore[assignment]
EMPTY: Stack = (START, 0, _GROUND, None)
_LONGEST_REST = 24


class Recognizer:
    """A parser that only tells whether tokens fit.

    `leniencies` counts the one-armed `if`s reduced so far: a repair that leads to one is suspect.
    """

    def __init__(self, tokens: list[Token], reusable: Reusable, repaired: list[int]) -> None:
        self.tokens = tokens
        self.reusable = reusable
        self.repaired = repaired
        self.leniencies = 0

    def shift(self, stack: Stack, kind: str, token: Token | None = None) -> Stack | None:
        """The stack after one more token, or None if it does not fit. END fits by leaving EMPTY."""
        state = stack[0]
        while (action := ACTIONS[state].get(kind)) is not None:
            if action >= 0:
                return action, stack[1] + 1, stack, token
            name, size, node_kind = RULES[~action]
            if node_kind == "file":
                return EMPTY
            below = stack[2]
            if size == 1 and not node_kind:
                state = CLIMBS[below[0], state, kind]
            else:
                for _ in range(size - 1):
                    below = below[2]
                state = GOTOS[below[0]][name]
                if node_kind == "one_armed_if":
                    self.leniencies += 1
            stack = state, below[1] + 1, below, None
        return None

    def shift_all(self, stack: Stack | None, kinds: Iterable[str]) -> Stack | None:
        for kind in kinds:
            if stack is None:
                break
            stack = self.shift(stack, kind)
        return stack

    def advance(self, stack: Stack, index: int, stop: int, *, exactly: bool = True) -> tuple[Stack, int]:
        """Read tokens up to `stop`, or to the first that does not fit. Returns the stack and where it stopped.

        Ready items are stepped over; unless `exactly`, also past `stop`.
        """
        tokens = self.tokens
        reusable = self.reusable
        repaired = self.repaired
        shift = self.shift
        stop = min(stop, len(tokens))
        while index < stop:
            token = tokens[index]
            state = stack[0]
            if state < ITEM_STATES and token in reusable and "item" in GOTOS[state] and token.text not in UNRESERVED:
                limit = min(stop - 1 if exactly else len(tokens), repaired[bisect_left(repaired, index)])
                after = ready_run(tokens, index, limit, reusable, state, [])
                beyond: Stack = (GOTOS[state]["item"], stack[1] + 1, stack, None)
                if after > index and shift(beyond, tokens[after].kind) is None:
                    # The stack at an error must be the same whether or not the item before it was ready.
                    after = ready_run(tokens, index, after - 1, reusable, state, [])
                if after > index:
                    stack = beyond
                    index = after
                    token = tokens[after]
            kind = kind_at(stack[0], tokens, index) if token.text in UNRESERVED else token.kind
            shifted = shift(stack, kind, token)
            if shifted is None:
                break
            stack = shifted
            index += 1
        return stack, index

    def kind_at(self, stack: Stack, index: int) -> str:
        """The kind as which a token is read after `stack`."""
        token = self.tokens[index]
        return kind_at(stack[0], self.tokens, index) if token.text in UNRESERVED else token.kind

    def may_resume(self, stack: Stack, index: int) -> bool:
        """A quick test, which a token must pass to fit after `stack`."""
        return self.kind_at(stack, index) in ACTIONS[stack[0]]


def shift(stack: Stack, kind: str, token: Token | None = None) -> Stack | None:
    """As `Recognizer.shift`, for one who has no text."""
    return Recognizer([], {}, []).shift(stack, kind, token)


def fits(stack: Stack, kind: str) -> bool:
    return shift(stack, kind) is not None


def expected_kinds(stack: Stack) -> list[str]:
    """The kinds of token that fit next."""
    return [kind for kind in ACTIONS[stack[0]] if fits(stack, kind)]


def symbols_on(stack: Stack) -> list[Token | None]:
    """What the phrases under way have read, in the order of the text. None stands for a finished phrase."""
    found = []
    while stack[1] > 0:
        found.append(stack[3])
        stack = stack[2]
    return found[::-1]


def _pending_rules(stack: Stack, limit: int) -> list[_PendingRule]:
    """The rules on the shortest way to the end of the file, innermost first, cut off after about `limit` tokens."""
    if stack[1] == 0:
        return []
    queue: list[tuple[int, int, Stack, _Trail]] = [(0, 0, stack, None)]
    seen = set()
    order = 0
    while True:
        length, _, top, trail = heappop(queue)
        if length >= limit or top[0] < 0:
            break
        if top[:2] in seen:
            continue
        seen.add(top[:2])
        for size, name, rest in ENDINGS[top[0]]:
            base = top
            for _ in range(size):
                base = base[2]
            order += 1
            above: Stack = (-1 if name == "file" else GOTOS[base[0]][name], base[1] + 1, base, None)
            kinds = rest.split()
            heappush(queue, (length + len(kinds), order, above, ((name, kinds), trail)))
    found = []
    while trail:
        rule, trail = trail
        found.append(rule)
    return found[::-1]


def rest_of_item(stack: Stack) -> list[str]:
    """The fewest tokens that finish the innermost declaration, instruction or program that lacks any."""
    found: list[str] = []
    for name, rest in _pending_rules(stack, _LONGEST_REST):
        found += rest
        if found and name in ("item", "procedure"):
            break
    return found


def shortest_ending(stack: Stack, limit: int) -> list[str]:
    """The fewest tokens that finish the file, cut off after about `limit`."""
    return [kind for _, rest in _pending_rules(stack, limit) for kind in rest]
