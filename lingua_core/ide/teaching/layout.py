"""A hover as plain data, and as Markdown, as text, and as runs for a web page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from lingua_core.diagnostics.diagnostic import printable
from lingua_core.ide import markup

_ROOM = 600  # characters of Markdown
# What VS Code shows without scrolling, above the links:
_ROWS = 11
_COLUMNS = 65
_CONCRETE = "In the concrete syntax:"
_PROVED = "Proved: "
_DOUBT = re.compile("(In this call: )?(Fails|Unknown)")
_WHOSE = re.compile(" of (parameter )?`[^`]*`")
_WRITERS = {"code": markup.code_block, "comment": markup.escaped, "message": markup.prose}


class HoverLine(NamedTuple):
    """A line of code, a comment of the user's, a message with code in backticks, or a rule, which has no text.

    Where room is short, `brief` replaces the text, if there is one. An empty one drops the line.
    """

    kind: Literal["code", "comment", "message", "rule"]
    text: str = ""
    brief: str | None = None

    @property
    def runs(self) -> list[markup.Run]:
        if self.kind == "message":
            return markup.runs(self.text)
        return [(self.kind == "code", printable(self.text))] if self.text else []


class Link(NamedTuple):
    """A link at the end of a hover."""

    label: str
    target: str


class Hover(NamedTuple):
    """What is said of the phrase from `start` to `end`, in the order in which it is shown.

    The `remarks` are about this place, and the `lesson` about any such construct. `pages` are for `explanation_of`.
    """

    start: int
    end: int
    domains: list[HoverLine]
    concrete_form: str  # empty if the phrase is concrete already
    remarks: list[HoverLine]
    lesson: list[HoverLine]
    pages: list[Link]

    def with_verdicts(self, messages: list[str]) -> Hover:
        """Adds the prover's lines. What it proves is no longer left to run time, and nothing is called proved twice."""
        if any(_DOUBT.match(message) for message in messages):
            # Tests at one place rest on each other: a yoke that ends in an error is not broken, yet does not hold.
            messages = [message for message in messages if not message.startswith(_PROVED)]
        remarks = list(self.remarks)
        added = []
        for message in messages:
            claim = message.removeprefix(_PROVED).removesuffix(".")
            alike = [remark for remark in remarks if _WHOSE.sub("", _claim_of(remark)).startswith(claim)]
            if alike and all(remark.text.startswith(_PROVED) for remark in alike):
                continue
            same = [remark for remark in alike if _claim_of(remark).startswith(claim)]
            if len(same) == 1:  # of two, as in `a.[b.[i]]`, it would not be clear which is meant
                remarks.remove(same[0])
            added.append(HoverLine("message", message))
        return self._replace(remarks=remarks + added)

    def lines(self, room: int = _ROOM) -> list[HoverLine]:
        """From the last line up, each takes its brief form until the whole fits."""
        lines = list(self.domains)
        if len(f"{_CONCRETE} {self.concrete_form}") > _COLUMNS:
            lines += [HoverLine("message", _CONCRETE), HoverLine("code", self.concrete_form)]
        elif self.concrete_form:
            lines.append(HoverLine("message", f"{_CONCRETE} `{self.concrete_form}`"))
        lines = list(dict.fromkeys([*lines, *self.remarks, HoverLine("rule"), *self.lesson]))
        for index, line in reversed(list(enumerate(lines))):
            if line.brief is not None and (_rows(lines) > _ROWS or len(_markdown(lines)) >= room):
                lines[index : index + 1] = [HoverLine(line.kind, line.brief)] if line.brief else []
        return lines

    def as_markdown(self, links: Sequence[Link] = ()) -> str:
        footer = " · ".join(f"[{label}]({target})" for label, target in links)
        if footer:
            footer = f"  \n{footer}"
        return _markdown(self.lines(_ROOM - len(footer))) + footer

    def as_plain_text(self) -> str:
        return "\n".join("".join(text for _, text in line.runs) for line in self.lines())

    def as_data(self) -> list[dict[str, object]]:
        return [
            {"kind": line.kind, "runs": [{"code": is_code, "text": text} for is_code, text in line.runs]}
            for line in self.lines()
        ]


def _claim_of(remark: HoverLine) -> str:
    """What a verdict of the checker is about, in the prover's words."""
    return remark.text.partition(": ")[2].replace("`pre`", "precondition").replace("`post`", "postcondition")


def _rows(lines: list[HoverLine]) -> int:
    """An estimate of the height. Code and comments have margins, which take about a row."""
    wrapped = sum(1 + len(markup.plain(line.text)) // _COLUMNS for line in lines)
    return wrapped + sum(1 for line in lines if line.kind in ("code", "comment"))


def _markdown(lines: list[HoverLine]) -> str:
    """Messages share one paragraph, which saves a third of the height."""
    paragraphs = []
    for kind, group in groupby(lines, key=lambda line: line.kind):
        if kind == "rule":
            paragraphs.append("---")
        else:
            paragraphs.append("  \n".join(_WRITERS[kind](line.text) for line in group))
    return "\n\n".join(paragraphs)
