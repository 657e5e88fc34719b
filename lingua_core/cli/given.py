"""The phrases that `eval` and `derive` are given on the command line, with `--after` and `--on`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import NamedTuple

from lingua_core.checker.report.trial import describe_halt
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.semantics.errors import Halt
from lingua_core.semantics.standalone import BareText, Items, Snippet
from lingua_core.syntax.tree.lines import LineIndex


class PlacedProblems(NamedTuple):
    """Problems, and the name and the lines of the text in which they stand."""

    problems: list[Diagnostic]
    name: str
    lines: LineIndex


def add_given(parser: ArgumentParser) -> None:
    parser.add_argument("--after", metavar="ITEMS", help="declarations and instructions that build the state")
    parser.add_argument("--on", metavar="D", help="read the phrase as a transfer, and apply it to this expression")


class Given:
    """The texts of one command, by the names under which their problems are shown."""

    def __init__(self, arguments: Namespace) -> None:
        self.after = None if arguments.after is None else Items(arguments.after)
        self.on = None if arguments.on is None else Snippet(arguments.on, is_call=False)
        named = {"--after": self.after, "--on": self.on}
        self.texts: dict[str, BareText] = {name: text for name, text in named.items() if text is not None}

    def syntax_errors(self) -> PlacedProblems | None:
        return next(
            (PlacedProblems(text.errors, name, text.lines) for name, text in self.texts.items() if text.errors), None
        )

    def report(self, halt: Halt) -> PlacedProblems:
        """In the text where the halt arose. What it has to do with the other texts is left out."""
        texts = list(self.texts.items())
        name, text = next((pair for pair in texts if halt.node and pair[1].holds(halt.node)), texts[-1])
        halt.calls = [call for call in halt.calls if text.holds(call)]
        return PlacedProblems([text.placed(describe_halt(halt, text.parsed.root))], name, text.lines)
