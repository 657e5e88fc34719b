"""A hover as plain data, and as Markdown, as text, and as runs for a web page."""

from __future__ import annotations

from itertools import groupby
from typing import Literal, NamedTuple

from lingua_core.diagnostics.diagnostic import printable
from lingua_core.ide import markup


class Block(NamedTuple):
    """A line of code, a comment of the user's, a message with code in backticks, or a rule, which has no text."""

    kind: Literal["code", "comment", "message", "rule"]
    text: str = ""

    @property
    def runs(self) -> list[markup.Run]:
        if self.kind == "message":
            return markup.runs(self.text)
        return [(self.kind == "code", printable(self.text))] if self.text else []


class Hover(NamedTuple):
    """`findings` are about this place, the `lesson` about any such construct."""

    start: int
    end: int
    findings: list[Block]
    expansion: list[Block]
    lesson: list[Block]

    @property
    def blocks(self) -> list[Block]:
        own = [*self.findings, *self.expansion]
        return list(dict.fromkeys([*own, *([Block("rule")] if own and self.lesson else []), *self.lesson]))

    def with_verdicts(self, messages: list[str]) -> Hover:
        """The prover's lines. What it proves is no longer left to run time, and nothing is called proved twice."""
        findings = list(self.findings)
        for message in messages:
            claim = message.removeprefix("Proved: ").removesuffix(".")
            alike = [each for each in findings if each.text.partition(": ")[2].startswith(claim)]
            if len(alike) == 1:  # of two, as in `a.[b.[i]]`, it would not be clear which is meant
                if alike[0].text.startswith("Proved"):
                    continue
                findings.remove(alike[0])
            findings.append(Block("message", message))
        return self._replace(findings=findings)

    def as_markdown(self) -> str:
        writers = {"code": markup.code_block, "comment": markup.escaped, "message": markup.prose}
        groups = [(kind, list(blocks)) for kind, blocks in groupby(self.blocks, key=lambda block: block.kind)]
        # Messages share one paragraph, which saves a third of the height.
        return "\n\n".join(
            "---" if kind == "rule" else "  \n".join(writers[kind](block.text) for block in blocks)
            for kind, blocks in groups
        )

    def as_plain_text(self) -> str:
        return "\n".join("".join(text for _, text in block.runs) for block in self.blocks)

    def as_data(self) -> list[dict[str, object]]:
        return [
            {"kind": block.kind, "runs": [{"code": is_code, "text": text} for is_code, text in block.runs]}
            for block in self.blocks
        ]
