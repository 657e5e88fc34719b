"""An excerpt with clauses added to the headings of its loops. Comments and layout stay as they are."""

from __future__ import annotations

import re
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.prover.results import Place
from lingua_core.prover.subjects import Excerpt
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import File, Loop
from lingua_core.syntax.tree.shapes import all_items

_WIDEST_JOINED = 72
_WIDEST_LINE = 100
_BREAK = re.compile(r"(?<= with) |(?<= implies) | (?=(?:and|or|=|then|else) )")
_USUAL_STEP = "  "
_BLANKS = re.compile(r"[^\S\r\n]*")
_REST_OF_LINE = re.compile(r"[^\S\r\n]*(#[^\r\n]*)?(?=[\r\n])")


class Addition(NamedTuple):
    """A clause for the loop with this number, in the order of the text. A `plain` invariant may share a line."""

    loop: int
    keyword: str
    text: str
    plain: bool = False


def loops_of(root: File) -> list[Loop]:
    return sorted([item for item in all_items(root) if isinstance(item, Loop)], key=lambda loop: loop.start)


class Draft:
    """The `additions` as edits of the excerpt, and the text that these give."""

    def __init__(self, excerpt: Excerpt, additions: tuple[Addition, ...] = ()) -> None:
        self.additions = additions
        self._excerpt = excerpt
        self.edits = tuple(
            edit
            for number, loop in enumerate(loops_of(parse(excerpt.text).root))
            for edit in self._edits_of(loop, [each for each in additions if each.loop == number])
        )
        self.parsed = parse(apply_edits(excerpt.text, self.edits))

    def with_additions(self, additions: list[Addition]) -> Draft:
        return Draft(self._excerpt, tuple(dict.fromkeys(additions)))

    def moved(self, offset: int) -> int:
        """Where an offset of the excerpt is in the new text."""
        return offset + sum([len(text) - (end - start) for start, end, text in self.edits if start < offset])

    def is_new(self, place: Place) -> bool:
        """Whether a place of the new text lies in an addition."""
        return any(self.moved(start) <= place.start < self.moved(start) + len(text) for start, _, text in self.edits)

    def _edits_of(self, loop: Loop, additions: list[Addition]) -> list[Edit]:
        clauses = _clauses(additions)
        if not clauses:
            return []
        text = self._excerpt.text
        after = loop.invariants[-1].end if loop.invariants else loop.condition.end
        margin = self._margin_of(loop)
        if margin is None:
            return [Edit(after, after, "".join([f" {clause}" for clause in clauses]))]
        line_break = next(each for each in ("\r\n", "\r", "\n") if each in text)
        inner = self._inner_margin(loop, margin)
        hanging = inner + (inner[len(margin) :] or _USUAL_STEP)
        lines = ""
        for clause in clauses:
            first, *others = _broken(clause, _WIDEST_LINE - len(hanging))
            lines += line_break + inner + first + "".join([line_break + hanging + each for each in others])
        if rest := _REST_OF_LINE.match(text, after):
            return [Edit(rest.end(), rest.end(), lines)]
        following = after + len(_blanks_at(text, after))
        return [Edit(after, following, lines + line_break + (inner if loop.decreases else margin))]

    def _line_start(self, offset: int) -> int | None:
        """None on the first line of an item, of which the excerpt does not have the start."""
        text = self._excerpt.text
        start = 1 + max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset))
        return None if any(start == here for here, _ in self._excerpt.pieces) else start

    def _margin_before(self, offset: int) -> str | None:
        """The indentation of what begins a line there."""
        start = self._line_start(offset)
        if start is None or self._excerpt.text[start:offset].strip():
            return None
        return self._excerpt.text[start:offset]

    def _margin_of(self, loop: Loop) -> str | None:
        start = self._line_start(loop.start)
        return self._margin_before(loop.last.start) if start is None else _blanks_at(self._excerpt.text, start)

    def _inner_margin(self, loop: Loop, margin: str) -> str:
        """That of the loop's own clauses, or of its body."""
        for part in (*loop.invariants, loop.decreases, loop.block):
            found = self._margin_before(part.start) if part else None
            if found is not None and len(found) > len(margin):
                return found
        return margin + ("\t" if "\t" in margin else _USUAL_STEP)


def _blanks_at(text: str, offset: int) -> str:
    blanks = _BLANKS.match(text, offset)
    return blanks[0] if blanks else ""


def _broken(clause: str, width: int) -> list[str]:
    """The clause on lines of this width, as far as it has good places for a break. None is inside a word."""
    places = [each.start() for each in _BREAK.finditer(clause) if clause.count("'", 0, each.start()) % 2 == 0]
    if len(clause) <= width or not places:
        return [clause]
    at = max([each for each in places if each <= width], default=places[0])
    return [clause[:at], *_broken(clause[at + 1 :], width)]


def _clauses(additions: list[Addition]) -> list[str]:
    """The plain invariants come first, since they keep the others' indexes in range."""
    lines: list[str] = []
    for text in [each.text for each in additions if each.plain]:
        if lines and len(lines[-1]) + len(text) < _WIDEST_JOINED:
            lines[-1] += f" and {text}"
        else:
            lines.append(f"invariant {text}")
    for keyword in ("invariant", "decreases"):
        lines += [f"{keyword} {each.text}" for each in additions if each.keyword == keyword and not each.plain]
    return lines
