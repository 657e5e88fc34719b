"""An expression or a call given on the command line, parsed by wrapping it in a program."""

from __future__ import annotations

from typing import Any

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.semantics.composites import body_of
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.state import CALLEE, Variable, look_up
from lingua_core.semantics.types import denote_type
from lingua_core.syntax.document import parse
from lingua_core.syntax.parsing.lexer import lex
from lingua_core.syntax.tree.base import Node, OddToken, Page, Phrase
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.syntax.tree.shapes import actuals_of, callee_of, formals_of, inner_items
from lingua_core.syntax.tree.terms import type_term_of

_CALL_FORMS = "write a call, such as `f(3, array [1, 2])` or `p(val 3 ref total)`"


class Snippet:
    def __init__(self, text: str, *, is_call: bool) -> None:
        kinds = [token.kind for token in lex(text, 0, Page(0))[0]]
        as_procedure = is_call and not {"call", "val", "ref"}.isdisjoint(kinds)
        self._prefix = "begin-program " + ("_ := " if not as_procedure else "call " * (kinds[0] != "call"))
        self._parsed = parse(f"{self._prefix}{text}\nend-program")
        self.lines = LineIndex(text)
        errors = [error for error in self._parsed.errors if not is_call or error.code != "argument-not-identifier"]
        self.errors = [self.placed(error) for error in errors]
        items = inner_items(self._parsed.root)
        if not errors:
            self.node = items[0] if as_procedure else items[0].children[2]
            if len(items) > 1 or (is_call and self.node.kind not in ("function_call", "procedure_call")):
                self.errors = [
                    Diagnostic("syntax-error", _CALL_FORMS if is_call else "write one expression", 0, len(text))
                ]

    def holds(self, node: Node) -> bool:
        buffer = self._parsed.buffer
        return buffer.tokens[max(0, buffer.index_at(node.start))].page is node.first.page

    def placed(self, diagnostic: Diagnostic) -> Diagnostic:
        """From the offsets of the wrapping program to those of the snippet."""
        size = len(self.lines.text)
        start, end = (min(size, max(0, offset - len(self._prefix))) for offset in (diagnostic.start, diagnostic.end))
        return diagnostic._replace(start=start, end=end, related=(), fixes=())

    def call(self, interpreter: Interpreter) -> Any:
        """Call with values for arguments. The reference parameters are left as the interpreter's variables."""
        name, state = callee_of(self.node), interpreter.state
        found = state.get(name.text)
        callee = look_up(state, name, "procedure" if found and found.kind == "procedure" else "function")
        values, references = actuals_of(self.node)
        formals = formals_of(callee.declaration)
        if self.node.kind == "function_call" and len(values) == len(formals):
            # Without `val` and `ref`, the arguments come in the order of the declaration.
            given = dict(zip(sorted(formals, key=lambda formal: formal.name.start), values, strict=True))
            values, references = ([given[f] for f in formals if f.by_reference == kind] for kind in (False, True))
        names: list[Node] = []
        for number, argument in enumerate(values + references):
            formal = formals[number] if number < len(formals) else None
            label = formal.name.text if formal and formal.name.text not in state else f"argument {number + 1}"
            if formal and formal.by_reference and argument.kind == "NAME":
                state[label] = Variable(None, denote_type(type_term_of(formal.type))({CALLEE: callee}).body, None)
            else:
                value = interpreter.evaluate(argument)
                state[label] = Variable(value, body_of(value), None)
            first = argument.first
            names.append(OddToken("NAME", label, first.offset, first.page, self._parsed.source_of(argument), ""))
        result = interpreter.perform(interpreter.call(self._with_arguments(names, len(values), callee.kind)))
        for label in [each.text for each in names[: len(values)]]:
            del state[label]
        return result

    def _with_arguments(self, names: list[Node], value_count: int, kind: str) -> Node:
        opener, closer = self.node.children[-1].first, self.node.last
        parts: list[Node] = [opener]
        for word, group in (("val", names[:value_count]), ("ref", names[value_count:])):
            if group:
                marker = OddToken(word, word, opener.offset, opener.page, "", "")
                parts += [marker, Phrase("actuals", [part for name in group for part in (name, marker)][:-1])]
        return Phrase(f"{kind}_call", [callee_of(self.node), Phrase(f"{kind}_arguments", [*parts, closer])])
