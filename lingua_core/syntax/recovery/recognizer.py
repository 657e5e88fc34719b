"""Drive the parse table without building a tree, to ask "what if?" for recovery and completion."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from lingua_core.syntax.constructs import UNRESERVED
from lingua_core.syntax.parsing.builder import Reusable, ready_run
from lingua_core.syntax.parsing.table import ACTIONS, CLIMBS, ENDINGS, GOTOS, ITEM_STATES, RULES, START
from lingua_core.syntax.parsing.unreserved import kind_at
from lingua_core.syntax.tree.base import Token

# A linked stack, so that trials share it: (state, depth, the rest, the token shifted or None).
Stack: TypeAlias = "tuple[int, int, Stack, Token | None]"
_Trail: TypeAlias = "tuple[Pending, _Trail] | None"
_GROUND: Stack = (START, -1, None, None)  # type: ignore[assignment]
EMPTY: Stack = (START, 0, _GROUND, None)
_LONGEST_REST = 24


class Recognizer:
    """`leniencies` counts the one-armed `if`s reduced so far: a repair that leads to one is suspect."""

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
        tokens, reusable, repaired, shift = self.tokens, self.reusable, self.repaired, self.shift
        stop = min(stop, len(tokens))
        while index < stop:
            token, state = tokens[index], stack[0]
            if state < ITEM_STATES and token in reusable and "item" in GOTOS[state] and token.text not in UNRESERVED:
                limit = min(stop - 1 if exactly else len(tokens), repaired[bisect_left(repaired, index)])
                after = ready_run(tokens, index, limit, reusable, state, [])
                beyond: Stack = (GOTOS[state]["item"], stack[1] + 1, stack, None)
                if after > index and shift(beyond, tokens[after].kind) is None:
                    # The stack at an error must be the same whether or not the item before it was ready.
                    after = ready_run(tokens, index, after - 1, reusable, state, [])
                if after > index:
                    stack, index, token = beyond, after, tokens[after]
            kind = kind_at(stack[0], tokens, index) if token.text in UNRESERVED else token.kind
            shifted = shift(stack, kind, token)
            if shifted is None:
                break
            stack = shifted
            index += 1
        return stack, index

    def expected(self, stack: Stack) -> list[str]:
        """The kinds of token that fit next."""
        return [kind for kind in ACTIONS[stack[0]] if self.shift(stack, kind) is not None]


def fits(stack: Stack, kind: str) -> bool:
    return Recognizer([], {}, []).shift(stack, kind) is not None


def open_tokens(stack: Stack) -> list[Token]:
    """The tokens of the constructs still under way, innermost first."""
    found = []
    while stack[1] > 0:
        if stack[3] is not None:
            found.append(stack[3])
        stack = stack[2]
    return found


class Pending(NamedTuple):
    """A rule of the grammar that is under way."""

    rule: str
    read: list[Token | None]  # None stands for a finished phrase
    rest: list[str]  # the fewest tokens that finish it


def pending_rules(stack: Stack, limit: int) -> list[Pending]:
    """The rules on the shortest way to the end of the file, innermost first, cut off after about `limit` tokens."""
    if stack[1] == 0:
        return []
    queue: list[tuple[int, int, Stack, _Trail]] = [(0, 0, stack, None)]
    seen, order = set(), 0
    while True:
        length, _, top, trail = heappop(queue)
        if length >= limit or top[0] < 0:
            break
        if top[:2] in seen:
            continue
        seen.add(top[:2])
        for size, name, rest in ENDINGS[top[0]]:
            base, read = top, []
            for _ in range(size):
                read.append(base[3])
                base = base[2]
            order += 1
            above: Stack = (-1 if name == "file" else GOTOS[base[0]][name], base[1] + 1, base, None)
            step = Pending(name, read[::-1], rest.split())
            heappush(queue, (length + len(step.rest), order, above, (step, trail)))
    found = []
    while trail:
        step, trail = trail
        found.append(step)
    return found[::-1]


def rest_of_item(stack: Stack) -> list[str]:
    """The fewest tokens that finish the innermost declaration, instruction or program that lacks any."""
    found: list[str] = []
    for rule, _, rest in pending_rules(stack, _LONGEST_REST):
        found += rest
        if found and rule in ("item", "procedure"):
            break
    return found


def completion(stack: Stack, limit: int) -> list[str]:
    """The fewest tokens that finish the file, cut off after about `limit`."""
    return [kind for step in pending_rules(stack, limit) for kind in step.rest]
