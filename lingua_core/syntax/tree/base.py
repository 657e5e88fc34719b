"""The syntax tree. Its shape always follows the grammar: recovery invents what is missing."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any


class Page:
    """A run of tokens that an edit above them moves together, by one addition."""

    __slots__ = ("number", "shift")

    def __init__(self, number: int) -> None:
        self.number = number
        self.shift = 0


class Node:
    """A phrase or a token. `kind` is a rule's name, a keyword or symbol, or NAME, NUMBER, WORD, COMMENT, END."""

    __slots__ = ("kind",)
    kind: str
    text: str
    children: Sequence[Node]

    @property
    def first(self) -> Token:
        node = self
        while not isinstance(node, Token):
            node = node.children[0]
        return node

    @property
    def last(self) -> Token:
        node = self
        while not isinstance(node, Token):
            node = node.children[-1]
        return node

    @property
    def start(self) -> int:
        return self.first.start

    @property
    def end(self) -> int:
        return self.last.end

    def walk(self) -> Iterator[Node]:
        """This node and all below it, in the order of the text."""
        pending: list[Node] = [self]
        while pending:
            node = pending.pop()
            yield node
            if node.children:
                pending += node.children[::-1]

    def tokens(self) -> list[Token]:
        return [node for node in self.walk() if isinstance(node, Token)]

    def child(self, kind: str) -> Node | None:
        return next((child for child in self.children if child.kind == kind), None)


class Token(Node):
    __slots__ = ("text", "offset", "page")
    children = ()
    flaw = ""

    def __init__(self, kind: str, text: str, offset: int, page: Page) -> None:
        self.kind = kind
        self.text = text
        self.offset = offset
        self.page = page

    @property
    def source(self) -> str:
        return self.text

    @property
    def start(self) -> int:
        return self.offset + self.page.shift

    @property
    def end(self) -> int:
        return self.offset + self.page.shift + len(self.source)


class OddToken(Token):
    """A token whose meaning (`text`) is not its spelling (`source`): normalized, flawed or invented."""

    __slots__ = ("source", "flaw")
    source: str
    flaw: str

    def __init__(self, kind: str, text: str, offset: int, page: Page, source: str, flaw: str) -> None:
        super().__init__(kind, text, offset, page)
        self.source = source
        self.flaw = flaw


PHRASE_CLASSES: dict[str, Any] = {}  # the class for each rule or alias of the grammar


class Phrase(Node):
    __slots__ = ("children",)
    text = ""

    def __init_subclass__(cls, kinds: str = "") -> None:
        PHRASE_CLASSES.update(dict.fromkeys(kinds.split(), cls))

    def __init__(self, kind: str, children: Sequence[Node]) -> None:
        self.kind = kind
        self.children = children


class Item(Phrase):
    """A declaration or instruction: the unit that an edit elsewhere leaves as it is.

    `size` counts its tokens. It is `intact` if it parsed as written.
    """

    __slots__ = ("opener", "size", "intact")
    # Each parse asks these of every item, where a test of its class would take several times as long.
    declares = False
    hides_a_built_in = False  # it is, or holds, a procedure or function with a built-in's name

    def __init__(self, kind: str, children: Sequence[Node], opener: Token, size: int) -> None:
        self.kind = kind
        self.children = children
        self.opener = opener
        self.size = size
        self.intact = False


start_of = attrgetter("start")


def path_to(root: Node, token: Token) -> list[Node]:
    """The nodes from `root` down to `token`; only `root` if recovery skipped or replaced the token."""
    path: list[Node] = []
    _descend(root, token, token.start, path)
    return [root, *reversed(path)]


def _descend(node: Node, token: Token, start: int, path: list[Node]) -> bool:
    # Invented tokens have no width, so several children can start at one offset.
    for index in range(bisect_right(node.children, start, key=start_of) - 1, -1, -1):
        child = node.children[index]
        if child is token or _descend(child, token, start, path):
            path.append(child)
            return True
        if child.start < start:
            break
    return False
