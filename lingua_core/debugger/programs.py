"""What is run: a file, or one call of something in it."""

from __future__ import annotations

from lingua_core.checker.report.trial import describe_halt
from lingua_core.debugger.moments import Fault, Frame, Moment
from lingua_core.debugger.sites import Sites
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.semantics.standalone import Snippet
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import ProcedureCall


class Debuggee:
    """A file, and perhaps one call of something in it. Neither has a syntax error."""

    def __init__(self, parsed: Parse, call: Snippet | None = None) -> None:
        self.parsed = parsed
        self.call = call
        self.sites = Sites(parsed)

    def name_of(self, frame: Frame) -> str:
        if frame.routine is not None:
            return frame.routine.name.text
        return "main program" if self.call is None else self.call.lines.text

    def place_of(self, frame: Frame, moment: Moment, callee: Frame | None = None) -> tuple[int, int]:
        """What to mark in the file for a frame of a moment. `callee` is the frame next inside it."""
        if callee is not None and callee.call is not None and self._in_file(callee.call):
            return callee.call.start, callee.call.end
        if moment.kind == "error" and frame.fault is not None and self._in_file(frame.fault.halt.node):
            frame.fault.halt.calls = []  # or a failed `pre` would be marked at its call, in another frame
            found = describe_halt(frame.fault.halt, self.parsed.root)
            return found.start, found.end
        if moment.kind != "end" and frame.site is not None:
            return frame.site.start, frame.site.end
        node = self._home()
        return node.start, node.end

    def describe(self, fault: Fault) -> Diagnostic:
        """With offsets in the file. A fault in the text of the call is put at what it calls."""
        calls = [fault.call, *[frame.call for frame in (fault.caller.outwards() if fault.caller else ())]]
        halt = fault.halt
        halt.calls = [call for call in calls if call is not None and self._in_file(call)]
        home = self._home()
        found = describe_halt(halt, home)
        return found if self._in_file(halt.node) else found._replace(start=home.start, end=home.end)

    def _in_file(self, node: Node | None) -> bool:
        return node is not None and not (self.call and self.call.holds(node))

    def _home(self) -> Node:
        """Where a run stands that is at no instruction."""
        root = self.parsed.root
        if self.call is not None and isinstance(self.call.node, FunctionCall | ProcedureCall):
            for routine in self.sites.entries:
                if routine.name.text == self.call.node.callee.text:
                    return routine.name
        return root.program.last if root.program else root
