"""Abstract errors: the words with which a run goes wrong, and which `if-error` can catch."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Term

ABSTRACT_ERRORS = tuple(
    """a-yoke-expected array-expected assertion-failed attribute-not-free body-mismatch boolean-expected
    division-by-zero empty-list function-expected identifier-not-declared identifier-not-free
    index-out-of-range invariant-failed list-expected measure-failed no-coherence number-expected overflow
    parameter-expected postcondition-failed precondition-failed procedure-expected record-expected
    repeated-reference type-expected uninitialized-variable unknown-attribute variable-expected word-expected
    wrong-parameter-count yoke-not-satisfied""".split()
)

ATTRIBUTE = -1  # as a culprit: the attribute that the operation names
WHOLE = -2  # as a culprit: the operation itself


class Halt(Exception):
    """A run cannot go on at `node`. `calls` gains each call that it leaves, innermost first."""

    def __init__(self, node: Node | None) -> None:
        self.node = node
        self.calls: list[Node] = []


class AbstractError(Halt):
    """An error of the language, named by its `code`.

    `culprit` is the position of the operand at fault. A costly `message` may wait until it is asked for.
    """

    def __init__(
        self, code: str, message: str | Callable[[], str], node: Node | None = None, culprit: int = WHOLE
    ) -> None:
        super().__init__(node)
        self.code = code
        self.culprit = culprit
        self.yoke: Node | None = None  # the yoke that failed; once the message is worded, its false part
        self.kept: object = None  # the values that a waiting message needs
        self.refused_at_depth = 0  # how deep the outermost call is whose `pre` it has left
        self._message = message

    @property
    def message(self) -> str:
        return self.settle()

    def settle(self) -> str:
        """Words the message now, and so lets go of the values that it needs."""
        if not isinstance(self._message, str):
            self._message = self._message()
            self.kept = None
        return self._message

    def place_in(self, term: Node) -> Node:
        if self.culprit == WHOLE or not isinstance(term, Term):
            return term
        return (term.attribute or term) if self.culprit == ATTRIBUTE else term.operand_at(self.culprit)


class Stopped(Halt):
    """The run hit a limit of the tools, or was told to stop."""

    def __init__(self, reason: str, node: Node | None = None) -> None:
        super().__init__(node)
        self.reason = reason
