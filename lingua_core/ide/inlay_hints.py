"""Inlay hints. Each kind speaks only where the text does not already say it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.diagnostics.diagnostic import printable, shorten
from lingua_core.ide.context.cursor import has_a_closer
from lingua_core.ide.context.verdicts import Tested, tested_by
from lingua_core.semantics.bodies import as_type
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import Assignment, Block, File, ProcedureCall
from lingua_core.syntax.tree.lines import LineIndex

if TYPE_CHECKING:
    from lingua_core.debugger.live import Recording

_DISTANT = 10  # lines
_SPECIFICATIONS = {  # by the error of each
    "precondition-failed": "pre",
    "postcondition-failed": "post",
    "invariant-failed": "invariant",
    "measure-failed": "measure",
}


class InlayHint(NamedTuple):
    """A text that an editor shows at an offset, as no part of the program."""

    offset: int
    label: str
    kind: str  # a key of the settings' `inlay-hints`
    tooltip: str = ""


def inlay_hints(analysis: Analysis, start: int, end: int, wanted: Mapping[str, bool]) -> Iterator[list[InlayHint]]:
    """The hints of each phrase that overlaps a span. It is lazy, so that a caller can pause between them."""
    finders = [finder for kind, finder in _FINDERS.items() if wanted[kind]]
    pending: list[Node] = [analysis.root] if finders else []
    while pending:
        node = pending.pop()
        parts = node.children
        if isinstance(node, Block):
            parts = parts[bisect_left(parts, start, key=lambda part: part.end) :]
            parts = parts[: bisect_left(parts, end + 1, key=lambda part: part.start)]
        pending += [part for part in reversed(parts) if part.children]
        yield [hint for finder in finders for hint in finder(analysis, node) if start <= hint.offset <= end]


def record_values(root: File, steps: int, poll: Callable[[], None]) -> Recording:
    """The run behind live values. It reads no offset, so it can go on in a thread while the text is edited."""
    from lingua_core.debugger.live import record  # late, since live values are off by default

    return record(root, steps, poll)


def value_hints(recording: Recording, lines: LineIndex) -> list[InlayHint]:
    return [InlayHint(offset, label, "values", tooltip) for offset, label, tooltip in recording.values(lines)]


def _closers(analysis: Analysis, node: Node) -> Iterator[InlayHint]:
    closer = node.last
    lines = analysis.lines
    if closer.kind in ("ee", "fi", "od") and closer.source and has_a_closer(node):
        line = lines.line_of(node.start)
        if lines.line_of(closer.start) - line >= _DISTANT:
            comments = analysis.parsed.buffer.comments_between(node.start, lines.line_end(line))
            opening = lines.text[node.start : comments[0].start if comments else lines.line_end(line)].strip()
            yield InlayHint(closer.end, printable(shorten(opening, 40)), "closers", f"opened on line {line + 1}")


def _parameter_names(analysis: Analysis, node: Node) -> Iterator[InlayHint]:
    if not isinstance(node, ProcedureCall | FunctionCall):
        return
    use = analysis.use_of(node.callee)
    if use is not None and use.symbol.summary is not None:
        for by_reference, actuals in ((False, node.arguments.values), (True, node.arguments.references)):
            formals = [each.name.text for each in use.symbol.summary.parameters if each.by_reference == by_reference]
            for formal, actual in zip(formals, actuals, strict=False):
                if not isinstance(actual, Token) or actual.text != formal:
                    yield InlayHint(actual.start, f"{formal}:", "parameter-names")


def _bodies(analysis: Analysis, node: Node) -> Iterator[InlayHint]:
    if isinstance(node, Assignment):
        target = node.target
        notes = analysis.notes_at(node)
        use = notes.uses.get(target)
        before = notes.expected.get(node.value)
        after = use.slot.fact.body if use and use.slot else None
        if after is not None and before is not None and (before.body is None or before.body.shape is not after.shape):
            yield InlayHint(target.end, f": {as_type(after, 50)}", "bodies", as_type(after))


def _verdicts(analysis: Analysis, node: Node) -> Iterator[InlayHint]:
    if not isinstance(node, Tested):
        return
    is_call = isinstance(node, ProcedureCall | FunctionCall)
    for place in tested_by(node):
        # A call may also be an assigned value or an argument. It then shows its own `pre`, and its user the rest.
        wants_pre = is_call and place is node
        for decision in analysis.notes_at(node).decisions.get(place, {}).values():
            noun = "yoke" if decision.claim.startswith("the yoke") else _SPECIFICATIONS.get(decision.code)
            if noun and (noun == "pre") == wants_pre:
                yield InlayHint(place.end, f"{noun} {decision.verdict}", "verdicts", printable(decision.reason()))


_FINDERS: dict[str, Callable[[Analysis, Node], Iterator[InlayHint]]] = {
    "closers": _closers,
    "parameter-names": _parameter_names,
    "bodies": _bodies,
    "verdicts": _verdicts,
}
