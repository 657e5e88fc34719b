"""Drive the parse table over tokens that fit the grammar, building the tree."""

from __future__ import annotations

from bisect import bisect_left

from lingua_core.limits import MAX_PARSER_STACK
from lingua_core.syntax.constructs import UNRESERVED
from lingua_core.syntax.parsing.offences import CONDITION_HOLDERS, SUSPECTS, Offence, is_allowed_in, offences_of
from lingua_core.syntax.parsing.table import (
    ACTIONS,
    AFTER_ITEM,
    BETWEEN_ITEMS,
    CLIMBS,
    GOTOS,
    ITEM_STATES,
    RULES,
    START,
)
from lingua_core.syntax.parsing.unreserved import kind_at
from lingua_core.syntax.tree.base import PHRASE_CLASSES, Item, Node, Token
from lingua_core.syntax.tree.items import File

Reusable = dict[Token, Item]
_ITEMS = frozenset(kind for kind, its_class in PHRASE_CLASSES.items() if issubclass(its_class, Item))
_INSPECTED = _ITEMS | SUSPECTS | CONDITION_HOLDERS | {"file"}


class TooDeep(Exception):
    def __init__(self, token: Token) -> None:
        self.token = token


def build(tokens: list[Token], reusable: Reusable, repaired: list[int]) -> tuple[File, list[Offence]] | None:
    """The tree, or None at the first token that does not fit.

    `reusable` maps a token to the intact item that starts with it, and gains the items built here.
    `repaired` lists, in order and ending with len(tokens), the indexes of tokens that recovery touched.
    """
    state = START
    states = [state]
    marks = [0]  # marks[n] is where the nodes of the symbol of states[n] begin
    nodes: list[Node] = []
    offences: list[tuple[int, Offence]] = []  # each with the index of the last token of its phrase
    item_starts: dict[int, int] = {}
    index = 0
    while True:
        token = tokens[index]
        kind = kind_at(state, tokens, index) if token.text in UNRESERVED else token.kind
        while (action := ACTIONS[state].get(kind)) is not None and action < 0:
            name, size, node_kind = RULES[~action]
            if size > 1:
                del states[1 - size :], marks[1 - size :]
            elif not node_kind:
                states[-1] = state = CLIMBS[states[-2], state, kind]
                continue
            if node_kind in _INSPECTED:
                if node_kind == "file":
                    return File(node_kind, [*nodes, token]), [offence for _, offence in offences]
                children = nodes[marks[-1] :]
                if node_kind in _ITEMS:
                    first = item_starts[len(states) - 1]
                    node = PHRASE_CLASSES[node_kind](node_kind, children, tokens[first], index - first)
                else:
                    node = PHRASE_CLASSES[node_kind](node_kind, children)
                if node_kind in SUSPECTS and (found := offences_of(node)):
                    offences += [(index - 1, offence) for offence in found]
                if offences and node_kind in CONDITION_HOLDERS:
                    while offences and is_allowed_in(node, offences[-1][1]):
                        offences.pop()
                last_offence = offences[-1][0] if offences else -1
                if node_kind in _ITEMS and last_offence < first and repaired[bisect_left(repaired, first)] >= index:
                    node.intact = True
                    reusable[node.opener] = node
                nodes[marks[-1] :] = (node,)
            elif node_kind:
                mark = marks[-1]
                phrase = object.__new__(PHRASE_CLASSES[node_kind])  # twice as quick as calling the class
                phrase.kind = node_kind
                phrase.children = nodes[mark:]
                nodes[mark:] = (phrase,)
            states[-1] = state = GOTOS[states[-2]][name]
        if action is None:
            return None
        if state < ITEM_STATES:
            item_starts[len(states)] = index
            # An item that begins with an unreserved word is read anew, as its meaning depends on where it stands.
            if token in reusable and "item" in GOTOS[state] and token.text not in UNRESERVED:
                mark = len(nodes)
                index = ready_run(tokens, index, repaired[bisect_left(repaired, index)], reusable, state, nodes)
                if len(nodes) > mark:
                    state = GOTOS[state]["item"]
                    states.append(state)
                    marks.append(mark)
                    continue
        state = action
        states.append(state)
        marks.append(len(nodes))
        nodes.append(token)
        index += 1
        if len(states) > MAX_PARSER_STACK:
            raise TooDeep(token)


def ready_run(tokens: list[Token], index: int, limit: int, reusable: Reusable, state: int, nodes: list[Node]) -> int:
    """Append to `nodes` a run of ready items, with the `;` between them. Returns the index after the last."""
    after = index
    while (item := reusable.get(tokens[index])) is not None:
        end = index + item.size
        if end > limit or tokens[end].kind not in AFTER_ITEM:
            break
        if index > after:
            nodes.append(tokens[after])
        nodes.append(item)
        after = end
        index = end + 1
        if state != BETWEEN_ITEMS or tokens[end].kind != ";":
            break
    return after
